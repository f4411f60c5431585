import { TephraError } from '../errors';

/** A tree takes some hundreds of bytes for each mark, so a few MiB of nothing but marks would fill the heap. */
const MOST_MARKS = 1_200_000;
const MARK = /([\r\n]+)|(>|(?<![^\s>])(?:[-+*]|#+|\d{1,9}[.)])(?=\s))|\[+|[*_~=`#]+|[|<\\&$]/g;

export const TOO_DENSE =
  'The note has too many lines and marks to parse, so it has no links, tags or sections. Split it.';

export function isTooDense(text: string): boolean {
  if (text.length * 5 <= MOST_MARKS) return false;
  let marks = 0;
  for (const [, line, block] of text.matchAll(MARK)) {
    // A block's node takes far more memory than an inline one.
    if ((marks += line ? 2 : block ? 5 : 1) > MOST_MARKS) return true;
  }
  return false;
}

export function assertParsed({ isUnparsed }: { isUnparsed: boolean }): void {
  if (isUnparsed) throw new TephraError('too_large', TOO_DENSE);
}
