import type { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';
import { NOT_FOLLOWED } from '../disk/walk';
import type { ImportSource } from './import-source';
import { EXPORT_COMMENT } from './write-zip';
import { decodeNames } from './zip-names';

const FILE_TYPE_BITS = 0o170000;
const SYMBOLIC_LINK = 0o120000;

export interface ZipSource extends ImportSource {
  entryCount: number;
}

export function zipTooLarge(limits: Limits): TephraError {
  const limit = describeLimit(limits, 'importBytes');
  return new TephraError(
    'too_large',
    `The zip is too large: the limit in bytes is ${limit}. Import it in parts.`,
  );
}

function notAZip(): TephraError {
  return new TephraError(
    'invalid_input',
    'This is not a zip, or it is damaged or incomplete. Create the zip again.',
  );
}

async function listEntries(zip: ZipFile): Promise<Entry[]> {
  const entries: Entry[] = [];
  try {
    for await (const entry of zip.eachEntry()) entries.push(entry);
  } catch {
    throw notAZip();
  }
  return entries;
}

/** yauzl stops a stream that outgrows its declared size, so those sizes can be trusted. */
async function readEntry(zip: ZipFile, entry: Entry): Promise<Uint8Array> {
  const bytes = await buffer(await zip.openReadStreamPromise(entry));
  if (crc32(bytes) !== entry.crc32) throw new Error('The checksum does not match');
  return bytes;
}

function problemWith(entry: Entry): string | undefined {
  if (((entry.externalFileAttributes >>> 16) & FILE_TYPE_BITS) === SYMBOLIC_LINK) return NOT_FOLLOWED;
  if (entry.isEncrypted()) return 'It is encrypted. Make the zip without a password.';
  if (![0, 8].includes(entry.compressionMethod))
    return 'Its compression is not supported. Make the zip with Deflate.';
  return undefined;
}

/** `entriesBefore` is the number of entries in the earlier zips of the same import. */
export async function openZip(
  file: string,
  size: number,
  limits: Limits,
  entriesBefore = 0,
): Promise<ZipSource> {
  if (size > limits.importBytes) throw zipTooLarge(limits);
  // Names are decoded here, so that one bad name is reported and does not end the import.
  const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
  const zip = await yauzl.openPromise(file, options).catch(() => {
    throw notAZip();
  });
  try {
    // Allow twice the file limit, since folders and macOS's `._` files are entries too.
    if (entriesBefore + zip.entryCount > 2 * limits.vaultFiles) {
      throw new TephraError(
        'quota_exceeded',
        `The zip holds too many files: the limit is ${describeLimit(limits, 'vaultFiles')}.`,
      );
    }
    const source: ZipSource = {
      entryCount: zip.entryCount,
      files: [],
      folders: [],
      skipped: [],
      warnings: [],
      mayBeWrapped: String(zip.comment) !== EXPORT_COMMENT,
      close: () => zip.close(),
    };
    for (const { entry, path, guessedAs } of decodeNames(await listEntries(zip))) {
      const reason = problemWith(entry);
      if (path.endsWith('/')) source.folders.push(path.slice(0, -1));
      else if (reason) source.skipped.push({ path, reason });
      else {
        const read = (): Promise<Uint8Array> => readEntry(zip, entry);
        const stream = (): Promise<Readable> => zip.openReadStreamPromise(entry);
        source.files.push({
          path,
          size: entry.uncompressedSize,
          modified: entry.getLastModDate(),
          read,
          stream,
        });
        const guess = `The zip does not say how this name is encoded. It was read as ${guessedAs}: check it.`;
        if (guessedAs) source.warnings.push({ path, reason: guess });
      }
    }
    return source;
  } catch (error) {
    zip.close();
    throw error;
  }
}
