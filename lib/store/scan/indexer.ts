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

/** How long after opening a list waits for the index, rather than answer from part of it. */
const BRIEF_WAIT_MS = 3000;
/** A watch hears nothing of a drive being mounted, or of a folder that returns. */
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
  private impatience = Promise.resolve();
  /** Of the folder that is being watched. */
  private identity: string | undefined;
  private isAway = false;
  private settling: Promise<void> | undefined;
  private readonly intakes = new Set<Promise<void>>();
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
      this.takeIn(paths).catch((error: unknown) =>
        this.report(error, 'Changes on disk could not be indexed'),
      ),
    );
    this.open();
  }

  get isIndexing(): boolean {
    return this.fullScans > 0;
  }

  /** Throws while the folder is away. One that is back, or was replaced, is scanned and watched afresh. */
  async assertAvailable(): Promise<void> {
    try {
      await this.handles.assertAvailable();
    } catch (error) {
      if (isUnavailable(error)) this.markAway(error);
      throw error;
    }
    const isSame = this.identity === this.handles.presence.survey.identity() && !this.watcher.hasLostFolder;
    if ((isSame && !this.isAway) || this.closing.signal.aborted) return;
    if (this.isAway) log.info({ folder: this.handles.disk.root }, "A vault's folder is back");
    this.isAway = false;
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
    await (patience === 'briefly' ? Promise.race([scans(), this.impatience]) : scans());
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

  /** Records what has changed at these paths. If a file is gone, that takes a look at the whole folder. */
  takeIn(paths: readonly string[]): Promise<void> {
    const intake = this.scanChanges(paths).finally(() => this.intakes.delete(intake));
    this.intakes.add(intake);
    return intake;
  }

  async close(): Promise<void> {
    this.closing.abort();
    clearInterval(this.folderCheck);
    await this.opening;
    await this.watcher.close();
    await Promise.allSettled(this.intakes);
  }

  private open(): void {
    this.hasCaughtUp = false;
    this.fullScans += 1;
    this.identity = this.handles.presence.survey.identity();
    this.watcher.hasLostFolder = false;
    this.impatience = sleep(BRIEF_WAIT_MS, undefined, { ref: false });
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
    // Most events are echoes of Tephra's own writes. Once those are recorded there is nothing to parse.
    await handles.locked(async () => undefined);
    // A name's other spelling is scanned too, since it may be the file's former name.
    const roots = [...new Set(paths.flatMap((path) => [path, handles.catalog.meantBy(path)?.path ?? path]))];
    const missing = await this.scanOnce(roots);
    if (!missing) return;
    // Those who find files missing at the same time share one wait, which may have begun too early for them.
    if (this.settling) return this.settling.then(() => this.scanChanges(paths));
    const look = async (before?: Missing): Promise<Missing | undefined> =>
      before ? this.scanOnce([''], before) : missing;
    await (this.settling = untilSettled(look, this.closing.signal).finally(
      () => (this.settling = undefined),
    ));
  }

  /** Here if that proves light, else on a worker. */
  private async scanOnce(roots: readonly string[], missingBefore?: Missing): Promise<Missing | undefined> {
    const { handles } = this;
    try {
      return await scan(handles, roots, { missingBefore, onlyIfLight: true });
    } catch (error) {
      if (!needsWorker(error)) throw error;
    }
    // Someone may be waiting to read these, and should not have to wait for an import or a first index.
    const isFewFiles = roots.length <= MANY_FILES && roots.every((root) => handles.disk.statFile(root));
    const request = { location: handles.location, roots, occasion: 'change', missingBefore } as const;
    const task = isFewFiles ? { ...scanTask, lane: 'quick' as const } : scanTask;
    return runTask(task, request, { signal: this.closing.signal }).finally(() => handles.events.deliver());
  }

  private report(error: unknown, what: string): void {
    if (isUnavailable(error)) return this.markAway(error);
    if (isDamage(error)) this.watching.onDamage?.();
    if (!this.closing.signal.aborted) log.error({ err: error }, what);
  }

  private markAway({ message }: Error): void {
    if (this.isAway) return;
    this.isAway = true;
    log.warn({ folder: this.handles.disk.root }, message);
    this.handles.events.askForRefresh();
  }
}
