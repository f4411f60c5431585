import { countColumn, type EditorState, type Line } from '@codemirror/state';

/** A line such as `> \t- [ ] Text`, taken apart. A part that it lacks is empty. */
export interface LineParts {
  line: Line;
  quote: string;
  indent: string;
  /** `-` or `1.` */
  marker: string;
  gap: string;
  /** `[ ] `, with its space. */
  box: string;
  markerFrom: number;
  textFrom: number;
}

const QUOTE = /^(?:[ \t]*> ?)*/;
const ITEM = /^([ \t]*)(?:([-*+](?=[ \t]|$)|\d{1,9}[.)](?=[ \t]))([ \t]*)(\[[^[\]]\](?: |$))?)?/u;
export const RULE = /^[ \t]*([-*_])(?:[ \t]*\1){2,}[ \t]*$/;
export const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,}|\$\$(?!.*\$\$))/;
/** Markdown's own tab stop, whatever the editor shows. */
const TAB_STOP = 4;

export function partsOf(line: Line, quote = QUOTE.exec(line.text)?.[0] ?? ''): LineParts {
  const rest = line.text.slice(quote.length);
  const [, indent = '', ...item] = ITEM.exec(rest) ?? [];
  const [marker = '', gap = '', box = ''] = RULE.test(rest) ? [] : item;
  const markerFrom = line.from + quote.length + indent.length;
  const textFrom = markerFrom + marker.length + gap.length + box.length;
  return { line, quote, indent, marker, gap, box, markerFrom, textFrom };
}

export function textOf({ line, textFrom }: LineParts): string {
  return line.text.slice(textFrom - line.from);
}

/** How many columns an indent takes after a line's quote marks. */
export function widthOf({ quote, indent }: { quote: string; indent: string }): number {
  return countColumn(quote + indent, TAB_STOP) - countColumn(quote, TAB_STOP);
}

/** What starts a further line of the same item or quote. */
export function hangingPrefix({ quote, indent, marker, gap }: LineParts): string {
  return quote + indent + ' '.repeat(marker.length + gap.length);
}

/** Each line that a selection touches, once. A selection that ends where a line starts leaves that line out. */
export function selectedLines({ doc, selection }: EditorState): Line[] {
  const lines: Line[] = [];
  for (const { from, to, empty } of selection.ranges) {
    const first = Math.max(doc.lineAt(from).number, (lines.at(-1)?.number ?? 0) + 1);
    for (let number = first; number <= doc.lineAt(empty ? to : to - 1).number; number++)
      lines.push(doc.line(number));
  }
  return lines;
}
