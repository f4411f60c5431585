import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { TephraError } from '../errors';
import { errorCode } from './disk/disk-errors';

const PATIENCE_MS = 120_000;

/**
 * One writer at a time, across threads and processes. The lock is a transaction on an empty SQLite
 * file, because the system releases that when its holder dies: there is no stale lock to guess at.
 */
export class WriteLock {
  private readonly connection: Sqlite.Database;
  private queue: Promise<unknown> = Promise.resolve();

  constructor(file: string) {
    // No timeout: SQLite would wait by blocking the thread.
    this.connection = new Sqlite(file, { timeout: 0 });
  }

  hold<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(async () => {
      await this.acquire();
      try {
        return await work();
      } finally {
        this.connection.exec('ROLLBACK');
      }
    });
    this.queue = result.catch(() => undefined);
    return result;
  }

  async close(): Promise<void> {
    await this.queue;
    this.connection.close();
  }

  private async acquire(): Promise<void> {
    const deadline = Date.now() + PATIENCE_MS;
    for (;;) {
      try {
        this.connection.exec('PRAGMA journal_mode = MEMORY; BEGIN IMMEDIATE');
        return;
      } catch (error) {
        if (errorCode(error) !== 'SQLITE_BUSY') throw error;
      }
      if (Date.now() > deadline)
        throw new TephraError('busy', 'The vault is busy with a long change. Try again.');
      await sleep(1 + Math.random() * 2);
    }
  }
}
