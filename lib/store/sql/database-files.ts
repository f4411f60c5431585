import { closeSync, existsSync, mkdirSync, openSync, readSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { errorCode, isDamage } from '../disk/disk-errors';
import { FULL_SYNC_PRAGMA, renameWhenReleased } from '../disk/platform';

/** Operations on whole database files. None of them migrates a database or creates a missing one. */

const USER_VERSION_OFFSET = 60;

export function hasDatabase(file: string): boolean {
  return Boolean(statSync(file, { throwIfNoEntry: false })?.size);
}

export function withConnection<T>(file: string, work: (connection: Sqlite.Database) => T): T {
  const connection = new Sqlite(file, { fileMustExist: true, timeout: 10_000 });
  try {
    connection.pragma(FULL_SYNC_PRAGMA);
    return work(connection);
  } finally {
    connection.close();
  }
}

/** What is wrong with a database, if anything. The full check also compares its indexes with its tables. */
export function findDamage(file: string, depth: 'quick' | 'integrity' = 'integrity'): string | undefined {
  if (!hasDatabase(file)) return 'the file is missing or empty';
  try {
    const verdict = withConnection(file, (db) => String(db.pragma(`${depth}_check(1)`, { simple: true })));
    return verdict === 'ok' ? undefined : verdict.replace(/\s+/g, ' ');
  } catch (error) {
    if (isDamage(error)) return (error as Error).message;
    throw error;
  }
}

/** A name for something set aside now, such as `damaged-20260102T030405678`. */
export function datedName(prefix: string): string {
  return `${prefix}-${new Date().toISOString().replace(/[-:.Z]/g, '')}`;
}

/** Moves a database and its logs into a new folder beside it. */
export function setAside(file: string): void {
  const folder = join(dirname(file), datedName('damaged'));
  // Move the logs first: SQLite would apply a leftover log to the next database.
  for (const part of [`${file}-wal`, `${file}-shm`, file].filter((path) =>
    existsSync(/*turbopackIgnore: true*/ path),
  )) {
    mkdirSync(folder, { recursive: true });
    renameWhenReleased(part, join(folder, basename(part)));
  }
}

/** Writes a verified copy of the committed state. The copy has no free pages, and so no deleted data. */
export function snapshotDatabase(file: string, copy: string): void {
  withConnection(file, (db) => db.prepare('VACUUM INTO ?').run(copy));
  const damage = findDamage(copy, 'quick');
  if (damage) throw new Sqlite.SqliteError(damage, 'SQLITE_CORRUPT');
}

/**
 * Reads the format version from the file's header, without modifying anything. Call it only before this process
 * opens the database: closing any descriptor of a file drops all the process's locks on it.
 */
export function formatOf(file: string): number {
  if (!hasDatabase(file)) return 0;
  const [header, descriptor] = [Buffer.alloc(USER_VERSION_OFFSET + 4), openSync(file, 'r')];
  try {
    readSync(descriptor, header);
  } finally {
    closeSync(descriptor);
  }
  return header.toString('latin1', 0, 15) === 'SQLite format 3' ? header.readInt32BE(USER_VERSION_OFFSET) : 0;
}

/** Whether any connection, of any process, has the database open. */
export function isInUse(file: string): boolean {
  if (!hasDatabase(file)) return false;
  try {
    withConnection(file, (db) =>
      db.exec('PRAGMA busy_timeout = 0; PRAGMA locking_mode = EXCLUSIVE; BEGIN EXCLUSIVE; ROLLBACK'),
    );
    return false;
  } catch (error) {
    if (isDamage(error)) return false;
    if (errorCode(error)?.startsWith('SQLITE_BUSY')) return true;
    throw error;
  }
}
