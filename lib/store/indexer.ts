import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../log';
import { BULKY_BYTES } from './content';
import { isDamage } from './disk/disk-errors';
import { FolderWatcher } from './disk/watcher';
import type { VaultParts } from './parts';
import { scan } from './scan';
import { markRebuilt, type ScanRequest, scanTask } from './scan-task';
import type { TaskControls } from './types';
import { runTask } from './workers';

/** How long after opening a list waits for the index, rather than answer from part of it. */
const BRIEF_WAIT_MS = 3000;
/** Up to this many changed files are read on the main thread. */
const FEW_FILES = 20;

export interface Watching {
  pollSeconds: number;
  onDamage?(): void;
}

/** Keeps a vault's index in step with its folder for as long as the vault is open. */
export class Indexer {
  /** Whether every file that was in the folder at opening has been seen. */
  hasCaughtUp = false;
  private fullScans = 0;
  private opening: Promise<void>;
  private readonly impatience: Promise<void>;
  private readonly watcher: FolderWatcher;
  private readonly closing = new AbortController();

  constructor(
    private readonly parts: VaultParts,
    private readonly watching: Watching,
  ) {
    this.watcher = new FolderWatcher(parts.disk, (paths) =>
      this.takeIn(paths).catch((error: unknown) => {
        if (!isDamage(error)) throw error;
        watching.onDamage?.();
      }),
    );
    this.opening = this.open();
    this.impatience = sleep(BRIEF_WAIT_MS, undefined, { ref: false });
  }

  get isIndexing(): boolean {
    return this.fullScans > 0;
  }

  async caughtUp(patience: 'briefly' | 'until done'): Promise<boolean> {
    if (this.hasCaughtUp) return true;
    // The first try failed, perhaps on a full disk.
    if (!this.isIndexing) this.opening = this.open();
    await (patience === 'briefly' ? Promise.race([this.opening, this.impatience]) : this.opening);
    return this.hasCaughtUp;
  }

  async rebuild(controls?: TaskControls): Promise<void> {
    this.fullScans += 1;
    try {
      await this.opening;
      await this.scanInWorker([''], 'rebuild', controls);
    } finally {
      this.fullScans -= 1;
    }
  }

  async close(): Promise<void> {
    this.closing.abort();
    await this.opening;
    await this.watcher.close();
  }

  private async open(): Promise<void> {
    const { parts } = this;
    this.fullScans += 1;
    try {
      await this.watcher.start(this.watching.pollSeconds);
      const isNew = parts.status.indexFormat() === null && parts.status.usage().files === 0;
      if (isNew && parts.disk.namesIn('').length === 0) await parts.locked(async () => markRebuilt(parts));
      else await this.scanInWorker([''], 'opening', { signal: this.closing.signal });
      this.hasCaughtUp = true;
    } catch (error) {
      if (isDamage(error)) this.watching.onDamage?.();
      if (!this.closing.signal.aborted) log.error({ err: error }, 'A vault could not be indexed');
    } finally {
      this.fullScans -= 1;
    }
  }

  private async takeIn(paths: string[]): Promise<void> {
    const { parts } = this;
    // Most events are echoes of Tephra's own writes. Once those are recorded there is nothing to parse.
    await parts.locked(async () => undefined);
    const isLight = (path: string): boolean => {
      const stats = parts.disk.stat(path);
      const isFolder = path === '' || stats?.isDirectory() || parts.catalog.folderMeantBy(path) !== undefined;
      return !isFolder && (stats?.size ?? 0) <= BULKY_BYTES;
    };
    // A name's other spelling is scanned too, since it may be the file's former name.
    const roots = [...new Set(paths.flatMap((path) => [path, parts.catalog.meantBy(path)?.path ?? path]))];
    if (roots.length <= FEW_FILES && roots.every(isLight)) await scan(parts, roots);
    else await this.scanInWorker(roots, 'change');
    parts.events.deliver();
  }

  private async scanInWorker(
    roots: string[],
    occasion: ScanRequest['occasion'],
    controls?: TaskControls,
  ): Promise<void> {
    await runTask(scanTask, { location: this.parts.location, roots, occasion }, controls);
  }
}
