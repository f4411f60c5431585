import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Config } from '../../config';
import { explainDiskError } from '../disk/disk-errors';
import { stateDirOf } from '../layout';

const ABANDONED_MS = 86_400_000;

async function removeAbandoned(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const stats = await stat(join(folder, name)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) await rm(join(folder, name), { force: true });
  }
}

/** A zip's table of contents is at its end, so an upload is streamed to a file and read from there. */
export async function withSpooledUpload<T>(
  config: Config,
  chunks: AsyncIterable<Uint8Array>,
  use: (file: string) => Promise<T>,
): Promise<T> {
  const folder = join(stateDirOf(config), 'uploads');
  const file = join(folder, randomUUID());
  try {
    await mkdir(folder, { recursive: true });
    await removeAbandoned(folder);
    await pipeline(chunks, createWriteStream(file, { mode: 0o600 }));
    return await use(file);
  } catch (error) {
    throw explainDiskError(error);
  } finally {
    await rm(file, { force: true });
  }
}
