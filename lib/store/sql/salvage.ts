import { rmSync } from 'node:fs';
import Sqlite from 'better-sqlite3';
import { errorCode, isDamage } from '../disk/disk-errors';
import { FULL_SYNC_PRAGMA, renameWhenReleased } from '../disk/platform';
import { Database } from './database';
import { hasDatabase, setAside } from './database-files';

/** After this many consecutive unreadable keys, the distance to the next key tried doubles each time. */
const SINGLE_STEPS = 5000;

type Row = unknown[];

export interface Salvage {
  /** Whether a table can be made again from elsewhere, and so is not copied. */
  isDerived?(table: string): boolean;
  /** Makes the copied rows consistent. `damaged` names the tables that lost rows, and `mend` may add to it. */
  mend?(db: Sqlite.Database, damaged: Set<string>, damagedFile: string): void;
}

/** Garbled rows and schemas also show as plain SQL errors, or as values of an impossible size. */
function isUnreadable(error: unknown): boolean {
  return (
    isDamage(error) || ['SQLITE_ERROR', 'SQLITE_TOOBIG', 'SQLITE_NOMEM'].includes(errorCode(error) ?? '')
  );
}

function columnsOf(db: Sqlite.Database, table: string): { name: string; pk: number }[] {
  return db.pragma(`table_info("${table}")`) as { name: string; pk: number }[];
}

/** Copies every readable row, and returns whether none was lost. */
function copyTable(from: Sqlite.Database, to: Sqlite.Database, table: string, hasRowid: boolean): boolean {
  const present = new Set(columnsOf(from, table).map(({ name }) => name));
  // A database of an older format lacks some tables and columns.
  if (present.size === 0) return true;
  const wanted = columnsOf(to, table).filter(({ name }) => present.has(name));
  const key = hasRowid ? 'rowid' : `"${wanted.find(({ pk }) => pk === 1)?.name}"`;
  const columns = wanted.map(({ name }) => `"${name}"`).join();
  const insert = to.prepare(
    `INSERT OR IGNORE INTO "${table}" (${columns}) VALUES (${wanted.map(() => '?').join()})`,
  );
  let lastKey: unknown = 0;
  let hasGarbledRow = false;

  /** Returns whether the query ran to its end. */
  function copy(clause: string, ...bounds: number[]): boolean {
    try {
      const rows = from.prepare(`SELECT ${key}, ${columns} FROM "${table}" NOT INDEXED ${clause}`).raw();
      for (const [rowKey, ...values] of rows.iterate(...bounds) as Iterable<Row>) {
        lastKey = rowKey;
        keep(values);
      }
      return true;
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      return false;
    }
  }
  function keep(values: Row): void {
    try {
      insert.run(...values);
    } catch (error) {
      if (!/^SQLITE_(CONSTRAINT|MISMATCH)/.test(errorCode(error) ?? '')) throw error;
      hasGarbledRow = true;
    }
  }

  if (copy(`ORDER BY ${key}`)) return !hasGarbledRow;
  // A scan ends at a bad page, but a search for a later key goes around it.
  for (let start = lastKey, failures = 0; typeof start === 'number' && Number.isSafeInteger(start);) {
    const next: number = start + 2 ** Math.max(0, failures - SINGLE_STEPS);
    lastKey = undefined;
    const isDone = copy(`WHERE ${key} >= ? ORDER BY ${key}`, next);
    const reached: unknown = lastKey;
    // Scan backwards to the bad page, to pick up the rows that the jump skipped.
    if (isDone || reached !== undefined) copy(`WHERE ${key} < ? ORDER BY ${key} DESC`, next);
    if (isDone) break;
    [start, failures] = typeof reached === 'number' ? [Math.max(reached, next), 0] : [next, failures + 1];
  }
  copy(`ORDER BY ${key} DESC`);
  return false;
}

function copyTables(file: string, to: Sqlite.Database, { isDerived }: Salvage): Set<string> | undefined {
  const from = new Sqlite(file, { fileMustExist: true });
  try {
    try {
      // This lets SQLite read a file that is cut short, or has a bad entry in its schema.
      from.unsafeMode().pragma('writable_schema = ON');
      if (!from.prepare('SELECT 1 FROM sqlite_schema').get()) return undefined;
    } catch (error) {
      if (!isUnreadable(error)) throw error;
      return undefined;
    }
    const tables = to.pragma('main.table_list') as { name: string; type: string; wr: number }[];
    const damaged = new Set<string>();
    for (const { name, type, wr } of tables) {
      if (type !== 'table' || name.startsWith('sqlite_') || isDerived?.(name)) continue;
      try {
        if (!copyTable(from, to, name, wr === 0)) damaged.add(name);
      } catch (error) {
        if (!isUnreadable(error)) throw error;
        damaged.add(name);
      }
    }
    return damaged;
  } finally {
    from.close();
  }
}

/**
 * Sets a damaged database aside, and replaces it with a new one holding every row that could be read.
 * `beforeReplacing` is passed the tables that lost rows, or `undefined` if nothing could be read.
 */
export function salvageDatabase(
  file: string,
  migrations: readonly string[],
  salvage: Salvage & { beforeReplacing?(damaged: Set<string> | undefined): void } = {},
): void {
  const draft = `${file}.salvage`;
  const removeDraft = (): void => ['-wal', '-shm', ''].forEach((end) => rmSync(draft + end, { force: true }));
  removeDraft();
  try {
    new Database(draft, migrations).close();
    const db = new Sqlite(draft);
    try {
      db.pragma('synchronous = FULL');
      db.pragma(FULL_SYNC_PRAGMA);
      db.pragma('foreign_keys = OFF');
      const fill = db.transaction(() => {
        const damaged = hasDatabase(file) ? copyTables(file, db, salvage) : undefined;
        if (damaged) salvage.mend?.(db, damaged, file);
        return damaged;
      });
      const damaged = fill();
      salvage.beforeReplacing?.(damaged);
    } finally {
      db.close();
    }
    setAside(file);
    renameWhenReleased(draft, file);
  } finally {
    removeDraft();
  }
}

/** Deletes the rows that refer to one that was lost. */
export function dropOrphans(db: Sqlite.Database): void {
  for (const { table, rowid } of db.pragma('foreign_key_check') as { table: string; rowid: number }[])
    db.prepare(`DELETE FROM "${table}" WHERE rowid = ?`).run(rowid);
}
