import type { ChangeSpec, EditorState, StateCommand } from '@codemirror/state';
import { commitAtLineStarts } from '../text/edit';
import { partsOf, selectedLines, textOf, type LineParts } from '../text/line-parts';
import { blockAt } from '../text/syntax';

const NOT_PROSE = /^(?:FencedCode|MathBlock|Frontmatter|Table|HorizontalRule)$/;
const HEADING_MARK = /^#{1,6}(?:[ \t]+|$)/;

/** The selected lines of prose. Among several, the empty ones are left out. */
function proseLines(state: EditorState): LineParts[] {
  const lines = selectedLines(state);
  return lines
    .filter((line) => !blockAt(state, line, NOT_PROSE))
    .map((line) => partsOf(line))
    .filter((parts) => lines.length === 1 || parts.marker !== '' || textOf(parts) !== '');
}

function headingMarkOf(parts: LineParts): string {
  return HEADING_MARK.exec(textOf(parts))?.[0] ?? '';
}

/** Level 0 makes plain text, and so does the level that the lines have already. */
export function setHeading(level: number): StateCommand {
  return (target) => {
    const { state } = target;
    const lines = proseLines(state);
    const hasLevel = lines.every((parts) => headingMarkOf(parts).trim().length === level);
    const insert = hasLevel || level === 0 ? '' : `${'#'.repeat(level)} `;
    const changes = lines.map((parts): ChangeSpec => {
      const underline = blockAt(state, parts.line, /^SetextHeading/)?.getChild('HeaderMark');
      if (underline && underline.from >= parts.line.from && underline.to <= parts.line.to) return [];
      const mark = { from: parts.textFrom, to: parts.textFrom + headingMarkOf(parts).length, insert };
      const isUnderlined = underline && /^(?:=+|--+)$/.test(state.sliceDoc(underline.from, underline.to));
      return isUnderlined
        ? [mark, { from: state.doc.lineAt(underline.from).from - 1, to: underline.to }]
        : mark;
    });
    return commitAtLineStarts(target, changes);
  };
}

export function toggleList(kind: 'bullet' | 'numbered'): StateCommand {
  return (target) => {
    const lines = proseLines(target.state);
    const isOfKind = ({ marker, box }: LineParts): boolean =>
      kind === 'numbered' ? /^\d/.test(marker) : /^[-*+]/.test(marker) && !box;
    const removes = lines.every(isOfKind);
    const counts: number[] = [];
    const changes = lines.map((parts): ChangeSpec => {
      const { indent, markerFrom, textFrom, box } = parts;
      if (removes) return { from: markerFrom - indent.length, to: textFrom };
      counts.length = indent.length + 1;
      const number = (counts[indent.length] = (counts[indent.length] ?? 0) + 1);
      if (kind === 'numbered') return { from: markerFrom, to: textFrom - box.length, insert: `${number}. ` };
      return isOfKind(parts) ? [] : { from: markerFrom, to: textFrom, insert: '- ' };
    });
    return commitAtLineStarts(target, changes, 'input.list');
  };
}

/** Turns each selected line into a task, or toggles its checkbox if it already is one. */
export const toggleTasks: StateCommand = (target) => {
  const changes = proseLines(target.state).map(({ marker, gap, box, textFrom }): ChangeSpec => {
    const from = textFrom - box.length;
    if (box) return { from, to: from + box.trimEnd().length, insert: box.startsWith('[ ]') ? '[x]' : '[ ]' };
    return { from, insert: marker ? `${gap ? '' : ' '}[ ] ` : '- [ ] ' };
  });
  return commitAtLineStarts(target, changes);
};

/** The selected lines, and the rest of any table or code block that they cut through. */
export function wholeLines(state: EditorState): LineParts[] {
  const numbers = new Set<number>();
  for (const line of selectedLines(state)) {
    const block = numbers.has(line.number) ? line : (blockAt(state, line, NOT_PROSE) ?? line);
    if ('name' in block && block.name === 'Frontmatter') continue;
    for (
      let number = state.doc.lineAt(block.from).number;
      number <= state.doc.lineAt(block.to).number;
      number++
    )
      numbers.add(number);
  }
  return [...numbers].map((number) => partsOf(state.doc.line(number)));
}

export const toggleQuote: StateCommand = (target) => {
  const lines = wholeLines(target.state);
  const removes = lines.some(({ quote }) => quote) && lines.every(({ quote, line }) => quote || !line.length);
  const changes = lines.map(({ line, quote }): ChangeSpec => {
    if (!removes) return { from: line.from, insert: line.length > 0 || lines.length === 1 ? '> ' : '>' };
    const mark = /> ?/.exec(quote);
    return mark ? { from: line.from + mark.index, to: line.from + mark.index + mark[0].length } : [];
  });
  return commitAtLineStarts(target, changes);
};
