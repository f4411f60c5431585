import type { MarkdownIt } from 'markdown-it';
import { COMMENT, multilineComments, scanComment } from '../syntax/comment';
import { applySplices } from '../text';
import { delimitedBlock, INTERRUPTS } from './delimited-block';

export function comments(md: MarkdownIt): void {
  md.block.ruler.before('table', 'comment_block', delimitedBlock('comment_block', COMMENT), INTERRUPTS);
  md.renderer.rules.comment_block = () => '';
  md.inline.ruler.push('comment', (state) => {
    const end = scanComment(state.src, state.pos);
    if (end < 0 || end > state.posMax) return false;
    state.pos = end;
    return true;
  });
}

/** Empties the comments that span lines, and says which line of `body` each remaining line was. */
export function collapseComments(body: string): { text: string; sourceLine: (line: number) => number } {
  const source = body.replace(/\r\n?/g, '\n');
  const ranges = multilineComments(source);
  const sourceLines = [0];
  let next = 0;
  for (let at = source.indexOf('\n'), line = 1; at >= 0; at = source.indexOf('\n', at + 1), line++) {
    while ((ranges[next]?.to ?? Infinity) <= at) next++;
    if (at < (ranges[next]?.from ?? Infinity)) sourceLines.push(line);
  }
  const text = applySplices(
    source,
    ranges.map((range) => ({ ...range, insert: ' ' })),
  );
  return { text, sourceLine: (line) => sourceLines[line] ?? line };
}
