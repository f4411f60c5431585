import type { Limits } from '../../config';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { mergeNote } from '../../markdown/merge-note';
import { isNotePath } from '../../markdown/paths';

export interface Versions {
  base: Uint8Array;
  current: Uint8Array;
  wanted: Uint8Array;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return Buffer.compare(a, b) === 0;
}

/** A three-way merge of a file. Where the two sides conflict, `bytes` takes the wanted side. */
export function mergeFile(
  path: string,
  { base, current, wanted }: Versions,
  limits: Limits,
  isUndo = false,
): { bytes: Uint8Array; isClean: boolean } {
  if (sameBytes(current, base) || sameBytes(current, wanted)) return { bytes: wanted, isClean: true };
  if (!isNotePath(path)) return { bytes: wanted, isClean: false };

  const now = decodeNote(current);
  const { text, isClean } = mergeNote(
    [decodeNote(base).text, now.text, decodeNote(wanted).text],
    limits,
    isUndo,
  );
  return { bytes: encodeNote(text, now.encoding), isClean };
}
