import { ancestorsOf, isInside } from '../../markdown/paths';
import type { SkippedFile } from '../../shapes/vault';
import { MANY_FILES, NeedsWorker } from '../../workers/thresholds';
import type { TaskControls } from '../contract/common-types';
import { pathProblem, type VaultPath } from '../contract/vault-path';
import { errorCode } from '../disk/disk-errors';
import { isVisibleName, type Listing, NOT_FOLLOWED, UNREADABLE, walk } from '../disk/walk';
import type { FileRow } from '../sql/catalog';
import type { VaultHandles } from '../vault/handles';
import { isHeavyToRecord } from '../write/estimate-work';
import { Recorder } from '../write/recorder';
import {
  byContent,
  digest,
  DISK,
  inspect,
  needsRecording,
  type Observation,
  recordObservations,
  isStillCurrent,
  vanishedTwins,
} from './compare-with-disk';
import { describeMissing, type Missing } from './confirm-missing';
import { withRespellings } from './respellings';

/** The write lock is held for one batch at a time. */
const BATCH_FILES = 500;
const BATCH_BYTES = 1024 * 1024;

export interface ScanOptions extends TaskControls {
  /** Parse every file again, changed or not. */
  reread?: boolean;
  /** Throw `NeedsWorker` rather than do heavy work. */
  onlyIfLight?: boolean;
  /** What the scan before this one found missing. */
  missingBefore?: Missing;
}

function inLock(handles: VaultHandles, work: () => Promise<void>): Promise<void> {
  return handles.isLocked ? work() : handles.locked(work);
}

function outermostOf(roots: readonly string[]): string[] {
  const all = new Set(roots);
  return all.has('') ? [''] : roots.filter((root) => !ancestorsOf(root).some((up) => all.has(up)));
}

/**
 * Updates the records at and below `roots` to match the disk. Stopping early leaves them consistent. Missing
 * files are returned and not yet recorded as deleted, since they may have moved or the whole folder may be
 * disappearing. They are recorded as deleted when a later scan of the whole folder finds the same ones missing.
 */
export async function scan(
  handles: VaultHandles,
  roots: readonly string[],
  options: ScanOptions = {},
): Promise<Missing | undefined> {
  const { catalog } = handles;
  const assertLight = (isHeavy: () => boolean): void => {
    if (options.onlyIfLight && isHeavy()) throw new NeedsWorker();
  };
  const named = new Set(roots);
  const asked = outermostOf(roots);
  assertLight(() => asked.length > MANY_FILES);
  const outermost = outermostOf(withRespellings(handles, asked));
  const isWhole = outermost[0] === '';
  assertLight(() => outermost.some((root) => catalog.holdsMoreThan(root, BATCH_FILES)));

  await handles.assertAvailable();
  const known = outermost.flatMap((root) => catalog.at(root) ?? catalog.filesBelow(root));
  const listing = await list(handles, outermost, options.onlyIfLight ? 2 * BATCH_FILES : Infinity);
  handles.presence.mounts.update(outermost, listing.folders);
  const present = new Set(listing.files);
  const isUnreadable = (path: string): boolean =>
    listing.skipped.some((skip) => skip.reason === UNREADABLE && isInside(path, skip.path));
  const missing = known.filter(({ path }) => !present.has(path) && !isUnreadable(path));
  const vanished = byContent(missing);

  const stamps = new Map<string, string>(known.map(({ path, stamp }) => [path, stamp]));
  const suspects = listing.files.filter(
    (path) =>
      options.reread ||
      named.has(path) ||
      !stamps.has(path) ||
      stamps.get(path) !== handles.disk.quickStamp(path),
  );
  assertLight(() => suspects.length > MANY_FILES || missing.length > MANY_FILES);

  async function prepare(observations: Observation[]): Promise<Observation[]> {
    assertLight(() => isHeavyToRecord(handles, observations));
    await digest(handles, observations);
    return observations;
  }

  let done = 0;
  for await (const batch of inspectInBatches(
    handles,
    suspects as VaultPath[],
    listing.skipped,
    options.reread,
  )) {
    options.signal?.throwIfAborted();
    const pending = await prepare(batch.filter(needsRecording));
    if (pending.length > 0) {
      await inLock(handles, async () => {
        const holds = handles.db.snapshot(() => pending.map((seen) => isStillCurrent(handles, seen)));
        const current = [];
        for (const [index, seen] of pending.entries()) {
          if (holds[index]) current.push(seen);
          else current.push(...(await prepare([await inspect(handles, seen.path, options.reread ?? false)])));
        }
        // A file may have come from outside the roots.
        const origins = isWhole
          ? vanished
          : new Map([...byContent(vanishedTwins(handles, current)), ...vanished]);
        // A file that disappeared after the listing is left for the next scan.
        const found = current.filter(({ state }) => state !== 'absent');
        recordObservations(handles, found, origins);
      });
    }
    options.onProgress?.({ done: (done += batch.length), total: suspects.length });
  }

  const gone = stillGone(handles, missing);
  if (gone.length > 0) {
    await handles.assertAvailable();
    const paths = gone.map(({ path }) => path);
    const described = describeMissing(paths, handles.status.usage().files);
    if (!isWhole || described.digest !== options.missingBefore?.digest) return described;
    assertLight(() => isHeavyToRecord(handles, gone));
  }
  for (let start = 0; start < gone.length; start += BATCH_FILES) {
    await inLock(handles, async () => {
      const deleted = stillGone(handles, gone.slice(start, start + BATCH_FILES));
      handles.presence.assertPresent();
      recordObservations(handles, deleted);
    });
  }
  await recordFolders(handles, outermost, listing);
  return undefined;
}

async function list(
  { disk, limits }: VaultHandles,
  roots: readonly string[],
  mostNames: number,
): Promise<Listing> {
  const listings: Listing[] = [];
  let names = 0;
  const include = (name: string): boolean => {
    if ((names += 1) > mostNames) throw new NeedsWorker();
    return isVisibleName(name);
  };
  for (const root of roots) {
    const stats = root !== '' && disk.spellingOf(root) === root ? disk.stat(root) : undefined;
    if (root === '' || stats?.isDirectory()) {
      const listing = await walk(disk.root, root, { include });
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
  handles: VaultHandles,
  paths: readonly VaultPath[],
  skipped: SkippedFile[],
  reread = false,
): AsyncGenerator<Observation[]> {
  let batch: Observation[] = [];
  let bytes = 0;
  const realFolders = new Set<string>();
  for (const path of paths) {
    try {
      const seen = await inspect(handles, path, reread, realFolders);
      batch.push(seen);
      if (seen.state !== 'absent') bytes += seen.bytes?.length ?? 0;
    } catch (error) {
      if (!['EACCES', 'EPERM', 'EBUSY', 'EIO', 'ELOOP'].includes(errorCode(error) ?? '')) throw error;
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

function stillGone({ catalog, disk }: VaultHandles, files: readonly Pick<FileRow, 'path'>[]): Observation[] {
  return files.flatMap(({ path }) => {
    const known = catalog.at(path);
    return known && !(disk.statFile(path) && disk.hasExactly(path)) ? { path, known, state: 'absent' } : [];
  });
}

async function recordFolders(
  handles: VaultHandles,
  roots: readonly string[],
  listing: Listing,
): Promise<void> {
  const { catalog, disk, status } = handles;
  const known = new Set<string>(roots.flatMap((root) => catalog.foldersFrom(root)));
  const present = new Set(listing.folders);
  const differing = [...known, ...present].filter((folder) => known.has(folder) !== present.has(folder));

  const skippedBefore = roots.flatMap((root) => status.skippedFrom(root));
  const describe = (files: SkippedFile[]): string =>
    String(files.map(({ path, reason }) => path + reason).sort());
  if (differing.length === 0 && describe(skippedBefore) === describe(listing.skipped)) return;

  await inLock(handles, async () => {
    Recorder.record(handles, DISK, (recorder) => {
      for (const folder of differing) {
        const exists = disk.stat(folder)?.isDirectory() && (present.has(folder) || disk.hasExactly(folder));
        if (exists) recorder.addFolder(folder);
        else recorder.removeFolder(folder);
      }
      status.replaceSkipped(skippedBefore, listing.skipped);
    });
  });
}
