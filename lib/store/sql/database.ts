import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import Sqlite from 'better-sqlite3';
import { TephraError } from '../../errors';

type Value = string | number | Uint8Array | null;
export type Parameters = Value[] | [Record<string, Value>];

/** A migrated SQLite connection that prepares each statement once. */
export class Database {
  private readonly connection: Sqlite.Database;
  private readonly statements = new Map<string, Sqlite.Statement>();

  /** With `NORMAL` a commit outlives a crash of the process, but the last few may not outlive a power cut. */
  constructor(file: string, migrations: readonly string[], synchronous: 'FULL' | 'NORMAL' = 'FULL') {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    this.connection = new Sqlite(file, { timeout: 10_000 });
    try {
      const isCurrent = this.formatVersion(migrations) === migrations.length;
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

  run(sql: string, ...parameters: Parameters): { changes: number; id: number } {
    const { changes, lastInsertRowid } = this.prepare(sql).run(...parameters);
    return { changes, id: Number(lastInsertRowid) };
  }

  /** `work` is synchronous, so no other request can see or join a half-made transaction. */
  transaction<T>(work: () => T): T {
    this.run('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.run('COMMIT');
      return result;
    } finally {
      if (this.connection.inTransaction) this.run('ROLLBACK');
    }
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

  /** For a connection that writes much and is then closed: memory in place of many small reads and writes. */
  prepareForBulk(): void {
    this.connection.pragma('cache_size = -16384');
    this.connection.pragma('temp_store = MEMORY');
    this.connection.pragma('wal_autocheckpoint = 4000');
  }

  close(): void {
    this.connection.close();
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
      // Asked again under the lock: another process may have just migrated.
      for (const migration of migrations.slice(this.formatVersion(migrations)))
        this.connection.exec(migration);
      this.connection.pragma(`user_version = ${migrations.length}`);
    });
  }
}
