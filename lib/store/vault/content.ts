import { createHash } from 'node:crypto';
import { promisify } from 'node:util';
import { deflateRaw, deflateRawSync, inflateRawSync } from 'node:zlib';
import { describeLimit, type Limits } from '../../config';
import { decodeNote } from '../../markdown/encoding';
import { type ParsedNote, parseNote } from '../../markdown/parse-note';
import { BULKY_BYTES } from '../../workers/thresholds';

export interface ReadNote {
  text: string;
  parsed: ParsedNote;
}

/** All that recording a file's content needs, worked out before the transaction starts. */
export interface Content {
  hash: string;
  size: number;
  /**
   * Absent for an attachment or oversized note found on disk. Such a file enters history only when it is
   * replaced.
   */
  deflated?: Uint8Array;
  note?: ReadNote;
}

/** For a short note, setting up zlib's usual tables takes longer than compressing it. */
const QUICK = { level: 2, memLevel: 5, chunkSize: 2048 };

export function hashOf(bytes: Uint8Array): string {
  return createHash('sha256').update(bytes).digest('hex');
}

export async function deflate(bytes: Uint8Array): Promise<Uint8Array> {
  return bytes.length > BULKY_BYTES
    ? promisify(deflateRaw)(bytes)
    : deflateRawSync(bytes, { ...QUICK, windowBits: bytes.length < 4096 ? 12 : 15 });
}

/**
 * Sizes the output buffer to the note: a small one comes from Node's pool, and a large one avoids joining
 * chunks.
 */
export function inflate(deflated: Uint8Array): Uint8Array {
  return inflateRawSync(deflated, { chunkSize: Math.min(BULKY_BYTES, 3 * deflated.length + 64) });
}

export function readNoteBytes(path: string, bytes: Uint8Array, limits: Limits): ReadNote {
  const { text, warnings } = decodeNote(bytes);
  const parsed = parseNote(path, text, limits);
  return { text, parsed: { ...parsed, warnings: [...warnings, ...parsed.warnings] } };
}

/** A note over the size limit is listed and can be linked to, but its text is not read. */
export function unreadNote(path: string, limits: Limits): ReadNote {
  const message = `The note is not indexed: the limit in bytes is ${describeLimit(limits, 'noteBytes')}.`;
  return { text: '', parsed: { ...parseNote(path, ''), warnings: [{ code: 'too_large', message }] } };
}
