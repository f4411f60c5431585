import type { StateBlock } from 'markdown-it';
import { opensLongBlock, startsDelimitedBlock, type Delimited } from '../syntax/delimited-block';

export type BlockRule = (state: StateBlock, startLine: number, endLine: number, silent: boolean) => boolean;

/** The blocks that a rule registered with this may interrupt. */
export const INTERRUPTS = { alt: ['paragraph', 'reference', 'blockquote', 'list'] };

/** A line without its indent and the marks of its containers. */
export function lineText(state: StateBlock, line: number): string {
  return state.src.slice((state.bMarks[line] ?? 0) + (state.tShift[line] ?? 0), state.eMarks[line]);
}

/** How far a line is indented beyond its container; negative if it lies outside. */
export function indentOf(state: StateBlock, line: number): number {
  return (state.sCount[line] ?? 0) - state.blkIndent;
}

export function pushInline(state: StateBlock, content: string, line: number): void {
  Object.assign(state.push('inline', '', 0), {
    content: content.trim(),
    map: [line, line + 1],
    children: [],
  });
}

/** The markdown-it version of `syntax/delimited-block.ts`. Adds a token whose content lies between the markers. */
export function delimitedBlock(type: string, syntax: Delimited): BlockRule {
  const { marker } = syntax;
  return (state, startLine, endLine, silent) => {
    const first = lineText(state, startLine);
    if (indentOf(state, startLine) >= 4 || !startsDelimitedBlock(syntax, first)) return false;
    if (silent) return opensLongBlock(syntax, first);

    const lines = [first.slice(marker.length)];
    let next = startLine + 1;
    while (
      !lines.at(-1)?.includes(marker) &&
      next < endLine &&
      (state.isEmpty(next) || indentOf(state, next) >= 0)
    ) {
      lines.push(lineText(state, next++));
    }
    const text = lines.join('\n');
    const close = text.includes(marker) ? text.indexOf(marker) : text.length;
    Object.assign(state.push(type, 'div', 0), {
      content: text.slice(0, close).trim(),
      map: [startLine, next],
    });
    const rest = text.slice(close + marker.length);
    if (rest.trim()) {
      state.push('paragraph_open', 'p', 1).map = [next - 1, next];
      pushInline(state, rest, next - 1);
      state.push('paragraph_close', 'p', -1);
    }
    state.line = next;
    return true;
  };
}
