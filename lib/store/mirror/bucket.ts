import { randomUUID } from 'node:crypto';
import { mkdir, open, readdir, readFile, rename, rm, rmdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import pLimit from 'p-limit';
import { ancestorsOf, joinPath } from '../../markdown/paths';
import { errorCode, isMissing } from '../disk/disk-errors';

/** Half of libuv's thread pool, so that a slow mount cannot block I/O on the live disk. */
const AT_ONCE = Math.max(2, Math.floor((Number(process.env.UV_THREADPOOL_SIZE) || 4) / 2));
const DRAFTS = 'drafts';

/** Tries every item, a few at a time, and then throws the first failure. */
export async function inParallel<T>(items: Iterable<T>, work: (item: T) => Promise<unknown>): Promise<void> {
  const failures: unknown[] = [];
  await pLimit(AT_ONCE).map(items, (item) => work(item).catch((error: unknown) => failures.push(error)));
  if (failures.length > 0) throw failures[0];
}

function unlessMissing(error: unknown): undefined {
  if (isMissing(error)) return undefined;
  throw error;
}

function unlessPresent(error: unknown): void {
  if (errorCode(error) !== 'EEXIST') throw error;
}

/**
 * The mirror's folder, accessed only in ways that a mounted object store supports. Each file is written once,
 * sequentially, and then renamed. Nothing relies on locks, stat, timestamps or empty folders.
 */
export class Bucket {
  private readonly limit = pLimit(AT_ONCE);
  private lastProgress = 0;

  constructor(
    readonly root: string,
    /** The longest that a change takes to show on another machine's mount. */
    public delayMs = 0,
  ) {}

  /**
   * The time since which calls have been pending with none completing. Detects a hung mount, which gives no
   * error.
   */
  get silentSince(): number | undefined {
    return this.limit.activeCount > 0 ? this.lastProgress : undefined;
  }

  async names(folder: string): Promise<string[]> {
    return (await this.throttled(() => readdir(this.at(folder))).catch(unlessMissing)) ?? [];
  }

  /** Every file below a folder, by its path from there. */
  async files(root: string, folder = ''): Promise<string[]> {
    const list = () => readdir(this.at(joinPath(root, folder)), { withFileTypes: true });
    const entries = (await this.throttled(list).catch(unlessMissing)) ?? [];
    const found = entries.map(async (entry) => {
      const path = joinPath(folder, entry.name);
      return entry.isDirectory() ? this.files(root, path) : entry.isFile() ? [path] : [];
    });
    return (await Promise.all(found)).flat();
  }

  read(path: string): Promise<string | undefined> {
    return this.throttled(() => readFile(this.at(path), 'utf8')).catch(unlessMissing);
  }

  /** Returns whether the file existed. */
  download(path: string, file: string): Promise<boolean> {
    return this.throttled(async () => {
      const source = await open(this.at(path)).catch(unlessMissing);
      if (!source) return false;
      try {
        await mkdir(dirname(file), { recursive: true });
        await writeFile(file, source.createReadStream());
        return true;
      } catch (error) {
        await rm(file, { force: true }).catch(() => undefined);
        throw error;
      } finally {
        await source.close();
      }
    });
  }

  /** Uploads to a temporary name (a draft) and returns it. `place` renames a draft to its final path. */
  upload(file: string): Promise<string> {
    return this.draft(async (to) => {
      const source = await open(file);
      await writeFile(to, source.createReadStream(), { flush: true }).finally(() => source.close());
    });
  }

  async write(path: string, text: string): Promise<void> {
    await this.place(await this.draft((to) => writeFile(to, text, { flush: true, mode: 0o600 })), path);
  }

  place(draft: string, path: string): Promise<void> {
    return this.inFolder(path, () => rename(this.at(draft), this.at(path)));
  }

  async remove(path: string): Promise<void> {
    await this.throttled(() => rm(this.at(path), { recursive: true, force: true })).catch(unlessMissing);
  }

  /** Removes the folders above removed files, where they are now empty. */
  async tidyAbove(root: string, paths: readonly string[]): Promise<void> {
    for (const folder of [...new Set(paths.flatMap(ancestorsOf))].sort().reverse())
      await this.throttled(() => rmdir(this.at(joinPath(root, folder)))).catch(() => undefined);
  }

  async drafts(): Promise<string[]> {
    return (await this.names(DRAFTS)).map((name) => `${DRAFTS}/${name}`);
  }

  private async draft(write: (file: string) => Promise<void>): Promise<string> {
    const draft = `${DRAFTS}/${randomUUID()}`;
    try {
      await this.inFolder(draft, () => write(this.at(draft)));
      return draft;
    } catch (error) {
      await this.remove(draft).catch(() => undefined);
      throw error;
    }
  }

  /** Runs `work`, creating the parent folders only if it fails for lack of them. That usually saves a slow call. */
  private inFolder(path: string, work: () => Promise<void>): Promise<void> {
    return this.throttled(() =>
      work().catch(async (error: unknown) => {
        if (!isMissing(error)) throw error;
        // Never create the root: if that is missing, the bucket is not mounted.
        for (const folder of ancestorsOf(path)) await mkdir(this.at(folder)).catch(unlessPresent);
        await work();
      }),
    );
  }

  private throttled<T>(work: () => Promise<T>): Promise<T> {
    if (this.limit.activeCount === 0) this.lastProgress = Date.now();
    return this.limit(work).finally(() => (this.lastProgress = Date.now()));
  }

  private at(path: string): string {
    return join(this.root, path);
  }
}
