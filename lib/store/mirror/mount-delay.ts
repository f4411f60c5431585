import { randomUUID } from 'node:crypto';
import { mkdir, rm, statfs, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { errorCode } from '../disk/disk-errors';

/** Hugging Face's mount takes up to 30 s to upload a file, and remembers for 30 s that a name was missing. */
const BUCKET_DELAY_MS = 60_000;

/** Linux's numbers for file systems that show every write at once. */
const LOCAL_DISKS = {
  ext: 0xef53,
  xfs: 0x58465342,
  btrfs: 0x9123683e,
  zfs: 0x2fc12fc1,
  tmpfs: 0x1021994,
  overlay: 0x794c7630,
};

/** A sandbox can pass a mount off as a local disk, but no disk refuses a file for its name. */
async function refusesNames(root: string): Promise<boolean> {
  const folder = join(root, 'drafts', randomUUID());
  try {
    await mkdir(folder, { recursive: true });
    return await writeFile(join(folder, 'Thumbs.db'), '').then(
      () => false,
      (error: unknown) => errorCode(error) === 'EACCES',
    );
  } finally {
    await rm(folder, { recursive: true, force: true }).catch(() => undefined);
  }
}

/** How long a write may take to show on another machine. Whatever is not surely a local disk counts as a bucket. */
export async function guessDelay(root: string): Promise<number> {
  const isLocal = await statfs(root).then(
    ({ type }) => Object.values(LOCAL_DISKS).includes(type),
    () => false,
  );
  return isLocal && !(await refusesNames(root)) ? 0 : BUCKET_DELAY_MS;
}
