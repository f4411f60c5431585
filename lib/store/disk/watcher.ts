import { type FSWatcher, watch } from 'node:fs';
import { basename } from 'node:path';
import { log } from '../../log';
import { isHiddenPath, isInside, joinPath } from '../../markdown/paths';
import { isMissing } from './disk-errors';
import { WATCHES_TREES } from './platform';
import type { VaultFolder } from './vault-folder';
import { isVisibleName, walk } from './walk';

/** Long enough for an editor to finish saving by rename. */
const SETTLE_MS = 60;
const FALLBACK_POLL_SECONDS = 2;

/** Reports paths that may have changed, one batch at a time. `''` stands for the whole folder. */
export class FolderWatcher {
  /** Whether the folder was missing when watching should have started. */
  hasLostFolder = false;
  private readonly watchers = new Map<string, FSWatcher>();
  private readonly touched = new Set<string>();
  private timer: NodeJS.Timeout | undefined;
  private poll: NodeJS.Timeout | undefined;
  private reporting: Promise<void> | undefined;
  private closed = false;

  constructor(
    private readonly disk: VaultFolder,
    private readonly pollSeconds: number,
    private readonly report: (paths: string[]) => Promise<void>,
  ) {}

  /** Call it again whenever the folder has been replaced. */
  async start(): Promise<void> {
    if (this.pollSeconds > 0 && !this.poll) this.startPolling(this.pollSeconds);
    this.unwatch('');
    await this.watchTree('');
  }

  async close(): Promise<void> {
    this.closed = true;
    clearTimeout(this.timer);
    clearInterval(this.poll);
    await this.reporting;
    for (const watcher of this.watchers.values()) watcher.close();
  }

  /** Watches each folder before reading it, so that a subfolder created meanwhile is not missed. */
  private async watchTree(start: string): Promise<void> {
    if (WATCHES_TREES) return this.watchFolder(start);
    await walk(this.disk.root, start, {
      include: isVisibleName,
      onFolder: (folder) => this.watchFolder(folder),
    });
  }

  private watchFolder(folder: string): void {
    if (this.closed || this.watchers.has(folder)) return;
    try {
      const options = { recursive: WATCHES_TREES, persistent: false };
      const watcher = watch(this.disk.absolute(folder), options, (_, name) => {
        const relative = WATCHES_TREES ? name?.replaceAll('\\', '/') : name;
        this.touch(joinPath(folder, relative ?? ''));
        // An event with the root's own name means that the root was moved or removed.
        if (folder === '' && name === basename(this.disk.root)) this.touch('');
      });
      this.watchers.set(
        folder,
        watcher.on('error', (error) => this.fallBack(error)),
      );
    } catch (error) {
      if (!isMissing(error)) this.fallBack(error);
      else if (folder === '') this.hasLostFolder = true;
    }
  }

  private fallBack(error: unknown): void {
    if (this.poll || this.closed) return;
    log.warn({ err: error }, 'A vault cannot be watched, so it is polled');
    this.startPolling(FALLBACK_POLL_SECONDS);
  }

  private startPolling(seconds: number): void {
    this.poll = setInterval(() => this.touch(''), seconds * 1000).unref();
  }

  private touch(path: string): void {
    if (isHiddenPath(path)) return;
    this.touched.add(path);
    this.schedule();
  }

  private schedule(): void {
    if (this.closed || this.timer || this.touched.size === 0) return;
    this.timer = setTimeout(() => {
      this.reporting = this.flush()
        .catch((error: unknown) => log.error({ err: error }, 'Changes on disk could not be indexed'))
        .finally(() => {
          this.timer = undefined;
          this.schedule();
        });
    }, SETTLE_MS).unref();
  }

  private async flush(): Promise<void> {
    const paths = [...this.touched];
    this.touched.clear();
    for (const path of paths) if (!WATCHES_TREES || path === '') await this.rewatch(path);
    await this.report(paths);
  }

  /** A watcher follows its folder's inode, so a path that was moved or replaced needs a new one. */
  private async rewatch(path: string): Promise<void> {
    if (this.watchers.has(path)) this.unwatch(path);
    if (path === '' || this.disk.stat(path)?.isDirectory()) await this.watchTree(path);
  }

  private unwatch(path: string): void {
    for (const [folder, watcher] of this.watchers) {
      if (folder !== path && !isInside(folder, path)) continue;
      watcher.close();
      this.watchers.delete(folder);
    }
  }
}
