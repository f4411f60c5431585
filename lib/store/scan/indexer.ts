import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../../log';
import { runTask } from '../../workers/pool';
import { MANY_FILES, needsWorker } from '../../workers/thresholds';
import type { TaskControls } from '../contract/common-types';
import { isDamage } from '../disk/disk-errors';
import { FolderWatcher } from '../disk/watcher';
import { isUnavailable } from '../vault/folder-presence';
import type { VaultHandles } from '../vault/handles';
import { type Missing, untilSettled } from './confirm-missing';
import { scan } from './scan';
import { markRebuilt, type ScanRequest, scanTask } from './scan-task';

/** For this long after opening, a listing waits for the first scan. After that it answers from a partial index. */
const BRIEF_WAIT_MS = 3000;
/** The folder is also polled, because a watcher does not report a drive being mounted or the folder reappearing. */
const FOLDER_CHECK_MS = 1000;

export interface Watching {
  pollSeconds: number;
  onDamage?(): void;
}

/** Keeps a vault's index in step with its folder for as long as the vault is open. */
export class Indexer {
  /** Whether every file that was in the folder at opening, or at its return, has been seen. */
  hasCaughtUp = false;
  private fullScans = 0;
  private opening = Promise.resolve();
  private briefWait = Promise.resolve();
  /** The device and inode of the watched folder. */
  private identity: string | undefined;
  private isFolderUnavailable = false;
  private settling: Promise<void> | undefined;
  private readonly pendingScans = new Set<Promise<void>>();
  private readonly watcher: FolderWatcher;
  private readonly closing = new AbortController();
  private readonly folderCheck = setInterval(() => {
    // The next call reports any other fault.
    this.assertAvailable().catch(() => undefined);
  }, FOLDER_CHECK_MS).unref();

  constructor(
    private readonly handles: VaultHandles,
    private readonly watching: Watching,
  ) {
    this.watcher = new FolderWatcher(handles.disk, watching.pollSeconds, (paths) =>
      this.scanPaths(paths).catch((error: unknown) =>
        this.report(error, 'Changes on disk could not be indexed'),
      ),
    );
    this.open();
  }

  get isIndexing(): boolean {
    return this.fullScans > 0;
  }

  /** Throws while the folder is unavailable. Rescans and watches it again once it is back or has been replaced. */
  async assertAvailable(): Promise<void> {
    try {
      await this.handles.assertAvailable();
    } catch (error) {
      if (isUnavailable(error)) this.markUnavailable(error);
      throw error;
    }
    const isSame = this.identity === this.handles.presence.survey.identity() && !this.watcher.hasLostFolder;
    if ((isSame && !this.isFolderUnavailable) || this.closing.signal.aborted) return;
    if (this.isFolderUnavailable) log.info({ folder: this.handles.disk.root }, "A vault's folder is back");
    this.isFolderUnavailable = false;
    this.open();
    this.handles.events.askForRefresh();
  }

  async caughtUp(patience: 'briefly' | 'until done'): Promise<boolean> {
    if (this.hasCaughtUp) return true;
    // The first try failed, perhaps on a full disk.
    if (!this.isIndexing) this.open();
    const scans = async (): Promise<void> => {
      for (let awaited; awaited !== this.opening;) await (awaited = this.opening);
    };
    await (patience === 'briefly' ? Promise.race([scans(), this.briefWait]) : scans());
    return this.hasCaughtUp;
  }

  async rebuild(controls?: TaskControls): Promise<void> {
    this.fullScans += 1;
    try {
      await this.opening;
      await this.scanAll('rebuild', controls);
    } finally {
      this.fullScans -= 1;
    }
  }

  /** Records changes at these paths. If a file is missing, scans the whole folder to see whether it moved. */
  scanPaths(paths: readonly string[]): Promise<void> {
    const scanning = this.scanChanges(paths).finally(() => this.pendingScans.delete(scanning));
    this.pendingScans.add(scanning);
    return scanning;
  }

  async close(): Promise<void> {
    this.closing.abort();
    clearInterval(this.folderCheck);
    await this.opening;
    await this.watcher.close();
    await Promise.allSettled(this.pendingScans);
  }

  private open(): void {
    this.hasCaughtUp = false;
    this.fullScans += 1;
    this.identity = this.handles.presence.survey.identity();
    this.watcher.hasLostFolder = false;
    this.briefWait = sleep(BRIEF_WAIT_MS, undefined, { ref: false });
    const opening: Promise<void> = this.opening
      .then(() => this.watchAndScan())
      .then(() => void (this.hasCaughtUp = this.opening === opening))
      .catch((error: unknown) => this.report(error, 'A vault could not be indexed'))
      .finally(() => (this.fullScans -= 1));
    this.opening = opening;
  }

  private async watchAndScan(): Promise<void> {
    const { handles } = this;
    await handles.assertAvailable();
    await this.watcher.start();
    const isNew = handles.status.indexFormat() === null && handles.status.usage().files === 0;
    if (isNew && handles.disk.namesIn('').length === 0)
      await handles.locked(async () => markRebuilt(handles));
    else await this.scanAll('opening', { signal: this.closing.signal });
  }

  private async scanAll(occasion: ScanRequest['occasion'], controls?: TaskControls): Promise<void> {
    const request = { location: this.handles.location, roots: [''], occasion };
    await untilSettled(
      (before) => (before ? this.scanOnce([''], before) : runTask(scanTask, request, controls)),
      controls?.signal,
    );
  }

  private async scanChanges(paths: readonly string[]): Promise<void> {
    const { handles } = this;
    // Most events come from Tephra's own writes. Wait for those to be recorded, so that they are not parsed
    // twice.
    await handles.locked(async () => undefined);
    // A name's other spelling is scanned too, since it may be the file's former name.
    const roots = [...new Set(paths.flatMap((path) => [path, handles.catalog.meantBy(path)?.path ?? path]))];
    const missing = await this.scanOnce(roots);
    if (!missing) return;
    // Only one wait for missing files runs at a time. It may have started before these went, so scan again after
    // it.
    if (this.settling) return this.settling.then(() => this.scanChanges(paths));
    const look = async (before?: Missing): Promise<Missing | undefined> =>
      before ? this.scanOnce([''], before) : missing;
    await (this.settling = untilSettled(look, this.closing.signal).finally(
      () => (this.settling = undefined),
    ));
  }

  /** Scans on this thread if the work is light, otherwise on a worker. */
  private async scanOnce(roots: readonly string[], missingBefore?: Missing): Promise<Missing | undefined> {
    const { handles } = this;
    try {
      return await scan(handles, roots, { missingBefore, onlyIfLight: true });
    } catch (error) {
      if (!needsWorker(error)) throw error;
    }
    // A few files go in the quick lane, so that a reader waiting for them is not queued behind an import.
    const isFewFiles = roots.length <= MANY_FILES && roots.every((root) => handles.disk.statFile(root));
    const request = { location: handles.location, roots, occasion: 'change', missingBefore } as const;
    const task = isFewFiles ? { ...scanTask, lane: 'quick' as const } : scanTask;
    return runTask(task, request, { signal: this.closing.signal }).finally(() => handles.events.deliver());
  }

  private report(error: unknown, what: string): void {
    if (isUnavailable(error)) return this.markUnavailable(error);
    if (isDamage(error)) this.watching.onDamage?.();
    if (!this.closing.signal.aborted) log.error({ err: error }, what);
  }

  private markUnavailable({ message }: Error): void {
    if (this.isFolderUnavailable) return;
    this.isFolderUnavailable = true;
    log.warn({ folder: this.handles.disk.root }, message);
    this.handles.events.askForRefresh();
  }
}
