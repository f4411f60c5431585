import { randomUUID } from 'node:crypto';
import { mkdir, readdir, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Config } from '../../config';
import { explainDiskError } from '../disk/disk-errors';
import { stateDirOf } from '../vault/location';

const ABANDONED_MS = 86_400_000;

async function removeAbandoned(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const stats = await stat(join(folder, name)).catch(() => undefined);
    if (stats && Date.now() - stats.mtimeMs > ABANDONED_MS) await rm(join(folder, name), { force: true });
  }
}

/** A zip's table of contents is at its end, so an upload is streamed to a file and read from there. */
export async function spool(
  config: Config,
  chunks: AsyncIterable<Uint8Array>,
): Promise<{ file: string; discard(): Promise<void> }> {
  const folder = join(stateDirOf(config), 'uploads');
  const file = join(folder, randomUUID());
  const discard = (): Promise<void> => rm(file, { force: true });
  try {
    await mkdir(folder, { recursive: true });
    await removeAbandoned(folder);
    await writeFile(file, chunks, { mode: 0o600 });
    return { file, discard };
  } catch (error) {
    await discard();
    throw explainDiskError(error);
  }
}
