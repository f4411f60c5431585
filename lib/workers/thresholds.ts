/**
 * Limits on work done on the main thread, where it blocks every other tenant. Work is measured in bytes of plain
 * prose: processing `BULKY_BYTES` of it takes some tens of milliseconds.
 */

/** Text or a file above this size is handled on a worker thread, so that other tenants do not wait. */
export const BULKY_BYTES = 256 * 1024;
/** Changing more files than this at once is work for another thread. */
export const MANY_FILES = 25;
/** The work for a line break, or for a character that can start a link, tag or other syntax. */
const MARK_WORK = 32;
/** The work for each row of the link index that must be removed or resolved again. */
export const LINK_WORK = 64;

const WORK_BY_CHARACTER = new Uint8Array(128).fill(1);
for (const mark of '\n\r[#*_`~=|<>$%^&\\') WORK_BY_CHARACTER[mark.charCodeAt(0)] = MARK_WORK;
/** Scripts without spaces are split into many short words for search. */
const NON_ASCII_WORK = 2;

/** The work of parsing and indexing a note. Counting stops once that is known to be heavy. */
export function workOf(note: string | Uint8Array): number {
  if (isHeavy(note.length)) return note.length;
  let work = 0;
  for (const byte of typeof note === 'string' ? Buffer.from(note) : note)
    work += WORK_BY_CHARACTER[byte] ?? NON_ASCII_WORK;
  return work;
}

export function isHeavy(work: number): boolean {
  return work > BULKY_BYTES;
}

export function isHeavyNote(note: string | Uint8Array): boolean {
  return isHeavy(workOf(note));
}

/** Thrown before anything is changed, to make the caller restart the work on a worker. */
export class NeedsWorker extends Error {
  override readonly name = 'NeedsWorker';
}

/** Checks the name and not `instanceof`, because the server holds several bundled copies of the class. */
export function needsWorker(error: unknown): boolean {
  return error instanceof Error && error.name === 'NeedsWorker';
}
