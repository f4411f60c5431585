import type { Limits } from '../../config';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { splitFrontmatter } from '../../markdown/frontmatter';
import { mergeLines } from '../../markdown/merge-lines';
import { isNotePath } from '../../markdown/paths';
import { parseNote } from '../../markdown/parse-note';

export interface Versions {
  base: Uint8Array;
  current: Uint8Array;
  wanted: Uint8Array;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** A three-way merge of a file. Where it is not clean, `bytes` has the wanted side of each overlap. */
export function mergeFile(
  path: string,
  { base, current, wanted }: Versions,
  limits: Limits,
): { bytes: Uint8Array; isClean: boolean } {
  if (sameBytes(current, base) || sameBytes(current, wanted)) return { bytes: wanted, isClean: true };
  if (!isNotePath(path)) return { bytes: wanted, isClean: false };

  const [now, goal] = [decodeNote(current), decodeNote(wanted).text];
  const { text, isClean } = mergeLines(decodeNote(base).text, now.text, goal);
  const isMalformed = (note: string): boolean =>
    parseNote(path, note.slice(0, splitFrontmatter(note).bodyOffset), limits).warnings.some(
      ({ code }) => code === 'malformed_frontmatter',
    );
  // Lines that merge can still clash as YAML, as when both sides add the same key.
  if (isMalformed(text) && !isMalformed(now.text) && !isMalformed(goal))
    return { bytes: wanted, isClean: false };
  return { bytes: encodeNote(text, now.encoding), isClean };
}
