import { ancestorsOf, isInside } from '../markdown/paths';
import type { SkippedFile } from '../shapes/vault';
import { errorCode } from './disk/disk-errors';
import { isVisibleName, type Listing, NOT_FOLLOWED, UNREADABLE, walk } from './disk/walk';
import {
  digest,
  DISK,
  inspect,
  needsRecording,
  type Observation,
  observe,
  recordObservations,
  stillHolds,
} from './observe';
import type { VaultParts } from './parts';
import { Recorder } from './recorder';
import type { FileRow } from './sql/catalog';
import type { TaskControls } from './types';
import { pathProblem, type VaultPath } from './vault-path';

/** Each batch is one short turn with the write lock. */
const BATCH_FILES = 500;
const BATCH_BYTES = 1024 * 1024;

export interface ScanOptions extends TaskControls {
  /** Parse every file again, changed or not. */
  reread?: boolean;
  /** The caller already holds the write lock. */
  isLocked?: boolean;
}

/** Brings the records at and below `roots` in line with the disk. Stopping early leaves them consistent. */
export async function scan(
  parts: VaultParts,
  roots: readonly string[],
  options: ScanOptions = {},
): Promise<void> {
  const { catalog } = parts;
  const locked = (work: () => Promise<void>): Promise<void> =>
    options.isLocked ? work() : parts.locked(work);
  const named = new Set(roots);
  const outermost = named.has('')
    ? ['']
    : roots.filter((root) => !ancestorsOf(root).some((up) => named.has(up)));

  const known = outermost.flatMap((root) => catalog.at(root) ?? catalog.filesBelow(root));
  const listing = await list(parts, outermost);
  const present = new Set(listing.files);
  const isUnreadable = (path: string): boolean =>
    listing.skipped.some((skip) => skip.reason === UNREADABLE && isInside(path, skip.path));
  const missing = known.filter(({ path }) => !present.has(path) && !isUnreadable(path));
  const vanished = new Map<string, FileRow[]>();
  for (const file of missing) {
    if (!vanished.get(file.hash)?.push(file)) vanished.set(file.hash, [file]);
  }

  const stamps = new Map<string, string>(known.map(({ path, stamp }) => [path, stamp]));
  const suspects = listing.files.filter(
    (path) =>
      options.reread ||
      named.has(path) ||
      !stamps.has(path) ||
      stamps.get(path) !== parts.disk.quickStamp(path),
  );

  let done = 0;
  for await (const batch of inspectInBatches(
    parts,
    suspects as VaultPath[],
    listing.skipped,
    options.reread,
  )) {
    options.signal?.throwIfAborted();
    const pending = batch.filter(needsRecording);
    if (pending.length > 0) {
      await digest(parts, pending);
      await locked(async () => {
        const holds = parts.db.snapshot(() => pending.map((seen) => stillHolds(parts, seen)));
        const current = [];
        for (const [index, seen] of pending.entries())
          current.push(holds[index] ? seen : await observe(parts, seen.path, options.reread));
        recordObservations(parts, current, vanished);
      });
    }
    options.onProgress?.({ done: (done += batch.length), total: suspects.length });
  }

  for (let start = 0; start < missing.length; start += BATCH_FILES) {
    await locked(async () => recordGone(parts, missing.slice(start, start + BATCH_FILES)));
  }
  await recordFolders(parts, outermost, listing, locked);
}

async function list({ disk, limits }: VaultParts, roots: readonly string[]): Promise<Listing> {
  const listings: Listing[] = [];
  for (const root of roots) {
    const stats = root === '' ? undefined : disk.stat(root);
    if (root === '' || stats?.isDirectory()) {
      const listing = await walk(disk.root, root, { include: isVisibleName });
      listings.push(root === '' ? listing : { ...listing, folders: [root, ...listing.folders] });
    } else if (stats) {
      const skipped = stats.isFile() ? [] : [{ path: root, reason: NOT_FOLLOWED }];
      listings.push({ files: stats.isFile() ? [root] : [], folders: [], skipped });
    }
  }

  const skipped = listings.flatMap((listing) => listing.skipped);
  const isReachable = (path: string): boolean => {
    const reason = pathProblem(path, limits);
    if (reason) skipped.push({ path, reason });
    return !reason;
  };
  return {
    files: listings.flatMap((listing) => listing.files).filter(isReachable),
    folders: listings.flatMap((listing) => listing.folders).filter(isReachable),
    skipped,
  };
}

async function* inspectInBatches(
  parts: VaultParts,
  paths: readonly VaultPath[],
  skipped: SkippedFile[],
  reread = false,
): AsyncGenerator<Observation[]> {
  let batch: Observation[] = [];
  let bytes = 0;
  const realFolders = new Set<string>();
  for (const path of paths) {
    try {
      const seen = await inspect(parts, path, reread, realFolders);
      batch.push(seen);
      if (seen.state !== 'absent') bytes += seen.bytes?.length ?? 0;
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EIO', 'ELOOP'].includes(errorCode(error) ?? '')) throw error;
      skipped.push({ path, reason: UNREADABLE });
    }
    if (batch.length >= BATCH_FILES || bytes >= BATCH_BYTES) {
      yield batch;
      [batch, bytes] = [[], 0];
      realFolders.clear();
    }
  }
  if (batch.length > 0) yield batch;
}

function recordGone(parts: VaultParts, files: readonly FileRow[]): void {
  const { catalog, disk } = parts;
  const gone = files.filter(({ path }) => !disk.statFile(path) || !disk.hasExactly(path));
  recordObservations(
    parts,
    gone.map(({ path }) => ({ path, known: catalog.at(path), state: 'absent' })),
  );
}

async function recordFolders(
  parts: VaultParts,
  roots: readonly string[],
  listing: Listing,
  locked: (work: () => Promise<void>) => Promise<void>,
): Promise<void> {
  const { catalog, disk, status } = parts;
  const known = new Set<string>(roots.flatMap((root) => catalog.foldersFrom(root)));
  const present = new Set(listing.folders);
  const differing = [...known, ...present].filter((folder) => known.has(folder) !== present.has(folder));

  const skippedBefore = roots.flatMap((root) => status.skippedFrom(root));
  const describe = (files: SkippedFile[]): string =>
    String(files.map(({ path, reason }) => path + reason).sort());
  if (differing.length === 0 && describe(skippedBefore) === describe(listing.skipped)) return;

  await locked(async () => {
    Recorder.record(parts, DISK, (recorder) => {
      for (const folder of differing) {
        const exists = disk.stat(folder)?.isDirectory() && (present.has(folder) || disk.hasExactly(folder));
        if (exists) recorder.addFolder(folder);
        else recorder.removeFolder(folder);
      }
      status.replaceSkipped(skippedBefore, listing.skipped);
    });
  });
}
