/** Ranges, splices and lines of plain text. */

export interface Range {
  from: number;
  to: number;
}

export interface Splice extends Range {
  insert: string;
}

/** The splices must not overlap. Those at one position apply in the order given. */
export function applySplices(text: string, splices: readonly Splice[]): string {
  let result = '';
  let position = 0;
  for (const { from, to, insert } of splices.toSorted((a, b) => a.from - b.from)) {
    result += text.slice(position, from) + insert;
    position = to;
  }
  return result + text.slice(position);
}

export function isLineBreak(character: string | undefined): boolean {
  return character === '\n' || character === '\r';
}

export function lineStartAt(text: string, position: number): number {
  let start = position;
  while (start > 0 && !isLineBreak(text[start - 1])) start--;
  return start;
}

/** Where the line's own text ends, before its line break. */
export function lineEndAt(text: string, position: number): number {
  let end = position;
  while (end < text.length && !isLineBreak(text[end])) end++;
  return end;
}

export function nextLineStart(text: string, position: number): number {
  const end = lineEndAt(text, position);
  return Math.min(text.length, end + (text.startsWith('\r\n', end) ? 2 : 1));
}

/** Counted from 1. */
export function lineNumberAt(text: string, position: number): number {
  return (text.slice(0, position).match(/\r\n?|\n/g)?.length ?? 0) + 1;
}

/** Moves `to` back over spaces, tabs and line breaks, but not past `from`. */
export function trimmedEnd(text: string, from: number, to: number): number {
  let end = to;
  while (end > from && ' \t\r\n'.includes(text.charAt(end - 1))) end--;
  return end;
}

/** Moves a position that would split a surrogate pair to before the pair. */
export function characterBoundary(text: string, position: number): number {
  return position > 0 && (text.codePointAt(position - 1) ?? 0) > 0xffff ? position - 1 : position;
}

/** Runs a sticky or global pattern from `position`. */
export function matchAt(pattern: RegExp, text: string, position: number): RegExpExecArray | null {
  pattern.lastIndex = position;
  return pattern.exec(text);
}

/** Shortens text for an error message. */
export function abbreviate(text: string, length = 80): string {
  return text.length > length ? `${text.slice(0, characterBoundary(text, length))}…` : text;
}

/** Drops blank lines at both ends, but not the first line's indent. */
export function withoutBlankEnds(text: string): string {
  const first = text.search(/[^ \t\r\n]/);
  return first < 0 ? '' : text.slice(lineStartAt(text, first), trimmedEnd(text, first, text.length));
}

/** Indents every line that is not empty. */
export function indented(text: string, indent: string): string {
  return indent === '' ? text : text.replace(/^(?=.)/gm, indent);
}
