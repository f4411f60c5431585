import { accessSync, constants, existsSync, mkdirSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { TephraError } from '../../errors';
import { perProcess } from '../../per-process';
import { KeyedQueue } from '../../workers/keyed-queue';
import { errorCode, isDamage } from '../disk/disk-errors';
import { asHolderOf, assertNotHolding } from './lock-holder';

const PATIENCE_MS = 120_000;
/** How long a worker waits for the lock before giving up its thread: enough for a few main-thread writes. */
const WORKER_PATIENCE_MS = 250;

const turns = perProcess('lock-turns', () => new KeyedQueue());

/** A worker's task found the lock taken. It frees its thread, and is started again later. */
export class LockTaken extends Error {}

/** When this worker's task may throw `LockTaken` and not keep waiting: only while it is safe to restart. */
export const lockYielding: { when: 'never' | 'until first held' | 'always' } = { when: 'never' };

export function lockFileOf(stateDir: string): string {
  return join(/*turbopackIgnore: true*/ stateDir, 'write.lock');
}

export function vaultIsBusy(): TephraError {
  return new TephraError('busy', 'The vault is busy with a long change. Try again.');
}

/**
 * Allows one writer at a time, across threads and processes. The lock is a transaction on an empty SQLite file.
 * The operating system releases it when its holder dies, so it can never go stale.
 */
export class WriteLock {
  private readonly connection: Sqlite.Database;
  private isSetUp = false;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly file: string) {
    // No timeout: SQLite would wait by blocking the thread.
    this.connection = new Sqlite(file, { timeout: 0 });
  }

  /** Throws if the caller holds the lock already. */
  async hold<T>(work: () => Promise<T>): Promise<T> {
    assertNotHolding(this.file);
    const result = turns.take(this.file, async () => {
      await this.acquire();
      try {
        return await asHolderOf(this.file, work);
      } finally {
        this.connection.exec('ROLLBACK');
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  /** Takes the lock if it is free, and keeps it until `close`. */
  tryToKeep(): boolean {
    // SQLite opens a file that it may not write as read-only, and a transaction on that locks nobody out.
    if (!this.isSetUp && existsSync(this.file)) accessSync(this.file, constants.W_OK);
    try {
      // Setting the journal's mode needs the lock too, so it cannot be done on opening.
      if (!this.isSetUp) this.connection.pragma('journal_mode = MEMORY');
      this.isSetUp = true;
      if (!this.connection.inTransaction) this.connection.exec('BEGIN IMMEDIATE');
      return true;
    } catch (error) {
      // A damaged lock file cannot be locked and holds no data, so empty it.
      if (isDamage(error)) truncateSync(this.connection.name);
      else if (errorCode(error) !== 'SQLITE_BUSY') throw error;
      return false;
    }
  }

  async close(): Promise<void> {
    await this.queue;
    this.connection.close();
  }

  private async acquire(): Promise<void> {
    const started = Date.now();
    while (!this.tryToKeep()) {
      if (lockYielding.when !== 'never' && Date.now() - started > WORKER_PATIENCE_MS) throw new LockTaken();
      if (Date.now() - started > PATIENCE_MS) throw vaultIsBusy();
      await sleep(1 + Math.random() * 2);
    }
    if (lockYielding.when === 'until first held') lockYielding.when = 'never';
  }
}

/** Runs `work` under a lock, without opening the database that the lock guards. */
export async function withWriteLock<T>(
  folder: string,
  work: () => Promise<T>,
  name = 'write.lock',
): Promise<T> {
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  const lock = new WriteLock(join(/*turbopackIgnore: true*/ folder, name));
  try {
    return await lock.hold(work);
  } finally {
    await lock.close();
  }
}
