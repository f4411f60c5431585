import type { EditorState, Line } from '@codemirror/state';
import type { Range } from '@/lib/markdown/text';
import { tableAt } from '../tables/read-table';
import { partsOf, textOf } from '../text/line-parts';
import { blockAt, nodesAround } from '../text/syntax';

const NO_TEXT = /^(?:FencedCode|CodeBlock|MathBlock|Frontmatter|HorizontalRule)$/;
const BEFORE_TEXT = /^(?:#{1,6}[ \t]+|\[![^\]]+\][+-]?[ \t]*|\[\^[^\]]+\]:[ \t]*)/;
const AFTER_TEXT = /(?:(?:^|\s)\^[A-Za-z\d-]+|^=+|^-+)\s*$/;
/** A mark inside one of these would break it, or be shown as it is. */
const WHOLE =
  /^(?:Wikilink|Embed|Image|InlineCode|InlineMath|DisplayMath|URL|Autolink|Tag|HTMLTag|FootnoteReference|Escape|Entity)$/;
const PAIRED = /^(?:Emphasis|StrongEmphasis|Strikethrough|Highlight|Link|NoteComment)$/;

/** The parts of a line that hold text: not its bullet, heading marks, block id or a table's pipes. */
export function textRanges(state: EditorState, line: Line): Range[] {
  if (blockAt(state, line, NO_TEXT)) return [];
  const table = tableAt(state, line.to);
  if (table) return table.rows.find((row) => row.line.from === line.from)?.cells ?? [];
  const parts = partsOf(line);
  const text = textOf(parts);
  const from = parts.textFrom + (BEFORE_TEXT.exec(text)?.[0].length ?? 0);
  return [{ from, to: Math.max(from, line.to - (AFTER_TEXT.exec(text)?.[0].length ?? 0)) }];
}

export function trimmed(state: EditorState, { from, to }: Range): Range {
  const text = state.sliceDoc(from, to);
  return { from: to - text.trimStart().length, to: from + text.trimEnd().length };
}

/** Widens a range until it cuts through no link, and through no mark other than `own`. */
export function widened(state: EditorState, { from, to }: Range, own: RegExp): Range {
  for (const node of [...nodesAround(state, from, 0), ...nodesAround(state, to, 0)]) {
    const label = node.name === 'Link' ? node.getChildren('LinkMark')[1] : undefined;
    const isCut = PAIRED.test(node.name) && (node.from >= from || (label?.to ?? node.to) <= to);
    if (own.test(node.name) || !(isCut || WHOLE.test(node.name))) continue;
    [from, to] = [Math.min(from, node.from), Math.max(to, node.to)];
  }
  return { from, to };
}

/** The stretches of a selection that can each take a mark. A mark cannot span items, cells or paragraphs. */
export function spansOf(state: EditorState, { from, to }: Range, own: RegExp): Range[] {
  const spans: Range[] = [];
  for (let number = state.doc.lineAt(from).number; number <= state.doc.lineAt(to).number; number++) {
    for (const text of textRanges(state, state.doc.line(number))) {
      const start = Math.max(from, text.from, spans.at(-1)?.to ?? 0);
      const span = trimmed(state, { from: start, to: Math.max(start, Math.min(to, text.to)) });
      if (span.from < span.to) spans.push(widened(state, span, own));
    }
  }
  return spans;
}
