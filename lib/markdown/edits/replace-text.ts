import { TephraError } from '../../errors';
import { lineEndOf, withLineEnds } from '../line-ends';
import { abbreviate, applySplices, lineEndAt, lineNumberAt, lineStartAt, type Range } from '../text';

const MAX_CANDIDATES = 10;

/** Replaces literal text. A line break in `find` matches any kind of line end. */
export function replaceText(text: string, find: string, replacement: string, all: boolean): string {
  const flat = withLineEnds(text, '\n');
  const typed = withLineEnds(find, '\n');
  const wanted = [typed, typed.normalize('NFC'), typed.normalize('NFD')].find((form) => flat.includes(form));
  if (wanted === undefined) throw missing(flat, typed);

  const starts: number[] = [];
  // Overlapping matches make a single replacement ambiguous, too.
  const step = all ? wanted.length : 1;
  for (let at = flat.indexOf(wanted); at >= 0; at = flat.indexOf(wanted, at + step)) {
    if (starts.push(at) > MAX_CANDIDATES && !all) break;
  }
  if (starts.length > 1 && !all) throw ambiguous(flat, starts);

  const inserted = withLineEnds(replacement, lineEndOf(text));
  const ranges = inOriginal(text, starts, wanted.length);
  return replacement === find
    ? text
    : applySplices(
        text,
        ranges.map((range) => ({ ...range, insert: inserted })),
      );
}

/** Maps ascending offsets in the text with `\n` for every line end back to the text itself. */
function inOriginal(text: string, starts: number[], length: number): Range[] {
  let skipped = 0;
  let next = text.indexOf('\r\n');
  const map = (offset: number): number => {
    for (; next >= 0 && next < offset + skipped; next = text.indexOf('\r\n', next + 2)) skipped++;
    return offset + skipped;
  };
  return starts.map((start) => ({ from: map(start), to: map(start + length) }));
}

function describe(text: string, at: number): { line: number; text: string } {
  const from = Math.max(lineStartAt(text, at), at - 40);
  return { line: lineNumberAt(text, at), text: abbreviate(text.slice(from, lineEndAt(text, at)), 160) };
}

function ambiguous(text: string, starts: number[]): TephraError {
  const candidates = starts.slice(0, MAX_CANDIDATES).map((at) => describe(text, at));
  const count = starts.length > MAX_CANDIDATES ? `over ${MAX_CANDIDATES}` : starts.length;
  const places = candidates.map(({ line, text }) => `line ${line}: "${text}"`).join('; ');
  return new TephraError(
    'invalid_input',
    `The text to find occurs ${count} times (${places}). Add the text around the one you mean, or set replace_all.`,
    { candidates },
  );
}

/** Points at the longest start of the text that the note does have, ignoring case and spacing. */
function missing(text: string, find: string): TephraError {
  const words =
    find
      .slice(0, 200)
      .match(/[\p{L}\p{N}]+/gu)
      ?.slice(0, 8) ?? [];
  const candidates = words
    .map(
      (_, dropped) => new RegExp(words.slice(0, words.length - dropped).join('[^\\p{L}\\p{N}]{1,20}'), 'iu'),
    )
    .slice(0, Math.ceil((words.length + 1) / 2))
    .map((pattern) => text.search(pattern))
    .filter((at) => at >= 0)
    .slice(0, 1)
    .map((at) => describe(text, at));
  const hint = candidates.map(({ line, text }) => ` The nearest is at line ${line}: "${text}".`).join('');
  return new TephraError(
    'not_found',
    `The note does not contain "${abbreviate(find)}".${hint} Read the note and copy the text exactly.`,
    { candidates },
  );
}
