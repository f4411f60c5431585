import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

/**
 * Reads rows of `contents` straight from a database's pages, since SQLite cannot reach those below a bad
 * interior page. The layout is at https://www.sqlite.org/fileformat2.html#b_tree_pages.
 */

const TABLE_LEAF = 13;
const HASH_LENGTH = 64;
/** A record's header gives a text of n bytes the type 2n + 13, and a blob 2n + 12. */
const HASH_TYPE = 2 * HASH_LENGTH + 13;

export interface StrayContent {
  hash: string;
  deflated: Buffer;
}

/** The value, and the offset after it. */
function readVarint(bytes: Buffer, offset: number): [number, number] {
  for (let value = 0; ;) {
    const byte = bytes.readUInt8(offset++);
    value = value * 128 + (byte & 127);
    if (byte < 128) return [value, offset];
  }
}

/** How much of a record is on its leaf. The rest is on a chain of overflow pages. */
function localSize(size: number, pageSize: number): number {
  if (size <= pageSize - 35) return size;
  const least = Math.floor(((pageSize - 12) * 32) / 255) - 23;
  const fitted = least + ((size - least) % (pageSize - 4));
  return fitted <= pageSize - 35 ? fitted : least;
}

function readCell(
  page: Buffer,
  cell: number,
  isWanted: (hash: string, size: number) => boolean,
  readPage: (number: number) => Buffer,
): StrayContent | undefined {
  const [size, afterSize] = readVarint(page, cell);
  const [, start] = readVarint(page, afterSize);
  const [headerSize, afterHeaderSize] = readVarint(page, start);
  if (readVarint(page, afterHeaderSize)[0] !== HASH_TYPE) return undefined;
  const hash = page.toString('latin1', start + headerSize, start + headerSize + HASH_LENGTH);
  if (!isWanted(hash, size)) return undefined;

  const end = start + localSize(size, page.length);
  const pieces = [page.subarray(start, end)];
  for (let left = size - (end - start), link = page.subarray(end); left > 0; left -= page.length - 4) {
    link = readPage(link.readUInt32BE(0));
    pieces.push(link.subarray(4));
  }
  return { hash, deflated: Buffer.concat(pieces, size).subarray(headerSize + HASH_LENGTH) };
}

/**
 * The rows may be garbled or from another table, so check each against its hash. No connection of this process
 * may have the file open: closing any descriptor drops all the process's locks on it.
 */
export function* strayContents(
  file: string,
  pageSize: number,
  wanted: ReadonlySet<string>,
): Generator<StrayContent> {
  const descriptor = openSync(file, 'r');
  function readPage(number: number): Buffer {
    if (number < 1) throw new RangeError('The chain of pages ends early');
    const page = Buffer.alloc(pageSize);
    readSync(descriptor, page, 0, pageSize, (number - 1) * pageSize);
    return page;
  }
  try {
    const fileSize = fstatSync(descriptor).size;
    const isWanted = (hash: string, size: number): boolean => wanted.has(hash) && size < fileSize;
    for (let number = 2; number * pageSize <= fileSize; number += 1) {
      const page = readPage(number);
      const cells = page[0] === TABLE_LEAF ? page.readUInt16BE(3) : 0;
      for (let index = 0; index < Math.min(cells, pageSize / HASH_LENGTH); index += 1) {
        try {
          const found = readCell(page, page.readUInt16BE(8 + 2 * index), isWanted, readPage);
          if (found) yield found;
        } catch (error) {
          // A garbled offset or length.
          if (!(error instanceof RangeError)) throw error;
        }
      }
    }
  } finally {
    closeSync(descriptor);
  }
}
