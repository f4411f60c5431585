import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { SettingError } from '../config';
import { isMissing } from '../store/disk/disk-errors';

/** Writes a file that only its owner may read. A failure leaves an earlier one of the same name whole. */
export async function saveStream(file: string, content: Readable): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  try {
    await pipeline(content, createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, file);
  } catch (error) {
    throw isMissing(error) ? new SettingError(`Could not write ${file}: ${(error as Error).message}`) : error;
  } finally {
    await rm(draft, { force: true });
  }
}
