import { createHash, randomUUID } from 'node:crypto';
import { createReadStream, statSync, utimesSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { log } from '../../log';
import { runTask, type WorkerTask } from '../../workers/pool';
import { hasDatabase, snapshotDatabase, withConnection } from '../sql/database-files';
import type { Bucket } from './bucket';

/**
 * How long the previous snapshot is kept, since a bucket may take 30 s to upload the new one. Purged text stays
 * in the mirror until then.
 */
export const OVERLAP_MS = 60_000;
/** A sequence number, and the file's SHA-256 for verifying it. */
const NAME = /^(\d{10})-([0-9a-f]{64})\.db$/;

/** The mtime given to a restored database. While it has this mtime it is unchanged, and need not be uploaded. */
const UNTOUCHED = new Date('2001-01-01');

async function hashFile(file: string): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of createReadStream(file)) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

export const snapshotTask: WorkerTask<{ file: string; copy: string }, string> = {
  name: 'snapshot',
  lane: 'quick',
  run({ file, copy }) {
    snapshotDatabase(file, copy);
    withConnection(copy, (db) => {
      // The mirror only receives complete changes, so a restore must not roll any back.
      if (file.endsWith('vault.db')) db.exec('DELETE FROM journal');
      // Set the mode that Tephra uses now, so that opening a restored database does not modify it.
      db.pragma('journal_mode = WAL');
    });
    return hashFile(copy);
  },
};

/** The copies of one database in the mirror. */
export class Snapshots {
  private readonly folder: string;
  private hasStored = false;
  /** Oldest first. `since` is when this process learned that the snapshot is complete. */
  private stored: { name: string; since: number }[] | undefined;

  /** `database` is its path in the data folder, and `named` a snapshot that a listing may not show yet. */
  constructor(
    private readonly bucket: Bucket,
    private readonly database: string,
    private readonly named?: string,
  ) {
    this.folder = database.replace(/\.db$/, '-snapshots');
  }

  get newest(): string | undefined {
    return this.stored?.at(-1)?.name ?? this.named;
  }

  async store(dataDir: string, staging: string): Promise<void> {
    const [file, copy] = [join(dataDir, this.database), join(staging, randomUUID())];
    const stored = await this.list();
    const [newest, isUntouched] = [stored.at(-1), statSync(file).mtimeMs === UNTOUCHED.getTime()];
    if (newest && isUntouched && !hasDatabase(`${file}-wal`)) {
      newest.since = Math.min(newest.since, Date.now());
      return;
    }
    await mkdir(staging, { recursive: true, mode: 0o700 });
    try {
      const hash = await runTask(snapshotTask, { file, copy });
      const [, last = '0', lastHash] = NAME.exec(this.newest ?? '') ?? [];
      // Skip only if this process uploaded the last snapshot. One known from a listing may be half written.
      if (hash === lastHash && this.hasStored) return;
      const name = `${String(Number(last) + 1).padStart(10, '0')}-${hash}.db`;
      await this.bucket.place(await this.bucket.upload(copy), `${this.folder}/${name}`);
      stored.push({ name, since: Date.now() });
      this.hasStored = true;
    } finally {
      await rm(copy, { force: true });
    }
  }

  /** Deletes snapshots once a newer, complete one has existed for `OVERLAP_MS`. */
  async prune(now = Date.now()): Promise<void> {
    const { stored = [] } = this;
    const kept = stored.findLastIndex(({ since }) => now - since >= OVERLAP_MS);
    for (const { name } of stored.slice(0, Math.max(0, kept))) {
      await this.bucket.remove(`${this.folder}/${name}`);
      stored.shift();
    }
  }

  /** Downloads the newest snapshot that passes its checksum. */
  async restore(dataDir: string): Promise<'newest' | 'older' | 'damaged' | 'none'> {
    const [file, stored] = [join(dataDir, this.database), await this.list()];
    for (const { name } of stored.toReversed()) {
      const isThere = await this.bucket.download(`${this.folder}/${name}`, file);
      if (isThere && (await hashFile(file)) === NAME.exec(name)?.[2]) {
        if (name !== this.newest) return 'older';
        utimesSync(file, UNTOUCHED, UNTOUCHED);
        return 'newest';
      }
      log.warn(
        { database: this.database, snapshot: name },
        'A snapshot is missing or damaged, and was skipped',
      );
      await rm(file, { force: true });
    }
    return stored.length > 0 ? 'damaged' : 'none';
  }

  private async list(): Promise<{ name: string; since: number }[]> {
    if (this.stored) return this.stored;
    const names = new Set([...(await this.bucket.names(this.folder)), this.named ?? '']);
    const sorted = [...names].filter((name) => NAME.test(name)).sort();
    return (this.stored = sorted.map((name) => ({ name, since: Infinity })));
  }
}
