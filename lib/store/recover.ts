import { join } from 'node:path';
import { VAULT_MIGRATIONS } from '../../db';
import type { IndexHealth } from '../shapes/vault';
import { damagedDatabase } from './disk/disk-errors';
import type { VaultLocation } from './layout';
import { Database } from './sql/database';
import { findDamage, hasDatabase, setAside, withConnection } from './sql/database-files';
import { VersionMarks } from './version-marks';
import type { WorkerTask } from './workers';
import { withWriteLock } from './write-lock';

const NOTICE_MS = 14 * 86_400_000;

export function noticeOfRebuilding(time: number | undefined): Pick<IndexHealth, 'notices'> {
  if (time === undefined || Date.now() - time > NOTICE_MS) return {};
  const at = new Date(time).toISOString();
  const message = `On ${at.slice(0, 10)} this vault's database was found damaged or missing, and was rebuilt from your files. Your notes are intact. Earlier versions, the trash and waiting proposals are gone, unless the server's operator has a backup.`;
  return { notices: [{ code: 'database_rebuilt', message, at }] };
}

/** Makes a database only for a new vault: one that has gone missing is for `recoverTask`. */
export function openVaultDatabase(stateDir: string): Database {
  const file = join(stateDir, 'vault.db');
  if (!hasDatabase(file) && new VersionMarks(stateDir).exist) throw damagedDatabase();
  return new Database(file, VAULT_MIGRATIONS);
}

function hasSchema(file: string): boolean {
  return withConnection(file, (db) => db.pragma('user_version', { simple: true }) !== 0);
}

/** Puts an empty database in place of the vault's, for the next scan to fill. Nobody may be writing. */
export function startAfresh(stateDir: string): void {
  const [file, marks] = [join(stateDir, 'vault.db'), new VersionMarks(stateDir)];
  // First, so that a crash half way cannot lead to old numbers.
  marks.skipTo(marks.ceiling, Date.now());
  setAside(file);
  new Database(file, VAULT_MIGRATIONS).close();
}

/** Replaces the vault's database if it is damaged or missing, and then says what was wrong with it. */
export const recoverTask: WorkerTask<VaultLocation, string | undefined> = {
  name: 'recover',
  lane: 'bulk',
  async run({ stateDir }) {
    const file = join(stateDir, 'vault.db');
    if (!hasDatabase(file) && !new VersionMarks(stateDir).exist) return undefined;
    // Checked under the lock, since another process may have just replaced it.
    return withWriteLock(stateDir, async () => {
      const damage = findDamage(file) ?? (hasSchema(file) ? undefined : 'it holds no tables');
      if (damage) startAfresh(stateDir);
      return damage;
    });
  },
};
