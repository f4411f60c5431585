import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { TephraError } from '../../errors';
import { errorCode } from '../disk/disk-errors';
import { FULL_SYNC_PRAGMA } from '../disk/platform';

const BUSY_TIMEOUT_MS = 10_000;
const PATIENCE_MS = 120_000;

type Value = string | number | Uint8Array | null;
export type Parameters = Value[] | [Record<string, Value>];

/** Repeats an attempt that found its database locked, without blocking the thread. */
export async function untilFree<T>(attempt: () => { result: T } | undefined): Promise<T> {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; await sleep(5)) {
    const done = attempt();
    if (done) return done.result;
  }
  throw new TephraError('busy', 'Another program has locked a database. Try again.');
}

/** A migrated SQLite connection that prepares each statement once. */
export class Database {
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  /** With `NORMAL` a commit outlives a crash of the process, but the last few may not outlive a power cut. */
  constructor(file: string, migrations: readonly string[], synchronous: 'FULL' | 'NORMAL' = 'FULL') {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    this.connection = new Sqlite(file, { timeout: BUSY_TIMEOUT_MS });
    try {
      const isCurrent = this.formatVersion(migrations) === migrations.length;
      this.connection.pragma(FULL_SYNC_PRAGMA);
      this.connection.pragma('journal_mode = WAL');
      this.connection.pragma(`synchronous = ${synchronous}`);
      this.connection.pragma('cache_size = -4096');
      this.connection.pragma('journal_size_limit = 8388608');
      if (!isCurrent) this.migrate(migrations);
    } catch (error) {
      this.connection.close();
      throw error;
    }
  }

  get<Row>(sql: string, ...parameters: Parameters): Row | undefined {
    return this.prepare(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: Parameters): Row[] {
    return this.prepare(sql).all(...parameters) as Row[];
  }

  /** No other statement can be run until the rows are read or the loop is left. */
  each<Row>(sql: string, ...parameters: Parameters): Iterable<Row> {
    return this.prepare(sql).iterate(...parameters) as Iterable<Row>;
  }

  run(sql: string, ...parameters: Parameters): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.prepare(sql).run(...parameters);
    return { changes, id: Number(lastInsertRowid) };
  }

  /** `work` is synchronous, so no other request can see or join a half-made transaction. */
  transaction<T>(work: () => T): T {
    this.run('BEGIN IMMEDIATE');
    return this.commit(work);
  }

  /** Like `transaction`, but returns `undefined` at once if another connection is writing. */
  transactionIfFree<T>(work: () => T): { result: T } | undefined {
    // SQLite would wait by blocking the thread.
    this.connection.exec('PRAGMA busy_timeout = 0');
    try {
      this.run('BEGIN IMMEDIATE');
    } catch (error) {
      if (errorCode(error)?.startsWith('SQLITE_BUSY')) return undefined;
      throw error;
    } finally {
      this.connection.exec(`PRAGMA busy_timeout = ${BUSY_TIMEOUT_MS}`);
    }
    return { result: this.commit(work) };
  }

  /** Like `transaction`, but waits for other writers without blocking the thread. */
  transactionWhenFree<T>(work: () => T): Promise<T> {
    return untilFree(() => this.transactionIfFree(work));
  }

  runWhenFree(sql: string, ...parameters: Parameters): Promise<{ changes: number; id: number }> {
    return this.transactionWhenFree(() => this.run(sql, ...parameters));
  }

  /** Lets several reads see one state, though another thread or process commits meanwhile. */
  snapshot<T>(work: () => T): T {
    this.run('BEGIN');
    try {
      return work();
    } finally {
      if (this.connection.inTransaction) this.run('ROLLBACK');
    }
  }

  /** Uses more memory to save disk I/O. For a short-lived connection that writes a lot. */
  prepareForBulk(): void {
    this.connection.pragma('cache_size = -16384');
    this.connection.pragma('temp_store = MEMORY');
    this.connection.pragma('wal_autocheckpoint = 4000');
  }

  close(): void {
    this.connection.close();
  }

  private commit<T>(work: () => T): T {
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this.connection.inTransaction) this.run('ROLLBACK');
    }
  }

  private prepare(sql: string): Sqlite.Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }

  private formatVersion(migrations: readonly string[]): number {
    const version = Number(this.connection.pragma('user_version', { simple: true }));
    if (version > migrations.length) {
      throw new TephraError(
        'internal',
        'This data was written by a newer Tephra. Upgrade Tephra to open it.',
      );
    }
    return version;
  }

  private migrate(migrations: readonly string[]): void {
    this.transaction(() => {
      // Read the version again under the lock: another process may have just migrated.
      for (const migration of migrations.slice(this.formatVersion(migrations)))
        this.connection.exec(migration);
      this.connection.pragma(`user_version = ${migrations.length}`);
    });
  }
}
