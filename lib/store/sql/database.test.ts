import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { temporaryDir } from '@/e2e/support/files';
import { Database } from './database';
import { withConnection } from './database-files';

const FIRST = "CREATE TABLE t (a); INSERT INTO t VALUES ('kept')";

function databaseWith(...migrations: string[]) {
  const dir = temporaryDir();
  onTestFinished(() => rmSync(dir, { recursive: true }));
  const file = join(dir, 'test.db');
  new Database(file, migrations).close();
  return file;
}

it('runs only the migrations that a database has not had', () => {
  const db = new Database(databaseWith(FIRST), [FIRST, 'ALTER TABLE t ADD b DEFAULT 2']);
  expect(db.all('SELECT * FROM t')).toEqual([{ a: 'kept', b: 2 }]);
  db.close();
});

it('leaves a database as it was when a migration fails', () => {
  const file = databaseWith(FIRST);
  expect(() => new Database(file, [FIRST, 'DELETE FROM t; nonsense'])).toThrow('syntax error');
  const db = new Database(file, [FIRST]);
  expect(db.all('SELECT * FROM t')).toEqual([{ a: 'kept' }]);
  db.close();
});

it('refuses a newer format untouched', () => {
  const file = databaseWith(FIRST, 'ALTER TABLE t ADD b');
  const before = readFileSync(file);
  expect(() => new Database(file, [FIRST])).toThrow('newer Tephra');
  expect(readFileSync(file)).toEqual(before);
});

it('asks for the sync that reaches the drive on macOS', () => {
  const file = databaseWith(FIRST);
  const db = new Database(file, [FIRST]);
  expect(db.get('PRAGMA fullfsync')).toEqual({ fullfsync: 1 });
  db.close();
  expect(withConnection(file, (connection) => connection.pragma('fullfsync'))).toEqual([{ fullfsync: 1 }]);
});
