import { lineEndOf, withLineEnds } from '../line-ends';
import { isLineBreak, lineEndAt, lineStartAt, nextLineStart } from '../text';

const UNDERLINE = /^ {0,3}(?:=+|-+)[ \t]*$/;
const LIST_ITEM = /^[ \t>]*(?:[-*+]|\d{1,9}[.)])[ \t]/;

function lineAt(text: string, position: number): string {
  return text.slice(lineStartAt(text, position), lineEndAt(text, position));
}

/** Whether a line of text put directly above `position` would become part of an underlined heading. */
export function wouldJoinHeading(text: string, position: number): boolean {
  const line = position < text.length ? lineAt(text, position) : '';
  if (line.trim() === '' || /^#{1,6} /.test(line)) return false;
  return UNDERLINE.test(line) || UNDERLINE.test(lineAt(text, nextLineStart(text, position)));
}

/**
 * Puts text on lines of its own at the start of a line, or at the end of the note. It adds a blank
 * line only where a neighbour would otherwise change its meaning.
 */
export function insertLines(text: string, at: number, typed: string): string {
  const lineEnd = lineEndOf(text);
  const added = withLineEnds(typed, lineEnd);
  const [before, after] = [text.slice(0, at), text.slice(at)];
  const startsLine = before === '' || isLineBreak(before.at(-1));
  let lead = startsLine || isLineBreak(added[0]) ? '' : lineEnd;

  // A line straight under a block id would take the id from its block, and a rule would make a heading.
  const above = before === '' ? '' : lineAt(before, at - (before.endsWith('\r\n') ? 2 : Number(startsLine)));
  const first = lineAt(added, 0);
  const endsWithId = /(?:^|\s)\^[A-Za-z\d-]{1,200}$/.test(above.trimEnd());
  const breaksAbove = endsWithId ? !(LIST_ITEM.test(above) && LIST_ITEM.test(first)) : UNDERLINE.test(first);
  if (breaksAbove && first.trim() !== '' && above.trim() !== '') lead += lineEnd;

  const needsEnd = after !== '' || (startsLine && before !== '');
  let trail = needsEnd && !isLineBreak(added.at(-1)) ? lineEnd : '';
  if (wouldJoinHeading(text, at) && !(added + trail).endsWith(lineEnd + lineEnd)) trail += lineEnd;
  return before + lead + added + trail + after;
}
