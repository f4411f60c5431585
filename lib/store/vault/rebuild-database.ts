import { join } from 'node:path';
import { VAULT_MIGRATIONS } from '../../../db';
import type { Notice } from '../../shapes/vault';
import type { WorkerTask } from '../../workers/pool';
import { damagedDatabase } from '../disk/disk-errors';
import { Database } from '../sql/database';
import { findDamage, hasDatabase, withConnection } from '../sql/database-files';
import { mendHistory } from '../sql/mend-history';
import { salvageDatabase } from '../sql/salvage';
import { withWriteLock } from '../write/lock';
import type { VaultLocation } from './location';
import { VersionMarks } from './version-marks';

const NOTICE_MS = 14 * 86_400_000;

const LOSSES = {
  all: 'Earlier versions, the trash and waiting proposals are intact too.',
  part: "Earlier versions, the trash and waiting proposals were kept as far as they could be read. The server's operator may have the rest in a backup.",
  none: "Earlier versions, the trash and waiting proposals are gone, unless the server's operator has a backup.",
};

/** The next scan fills these again. */
const DERIVED = ['notes', 'note_details', 'tags', 'file_keys', 'links', 'skipped_files', 'status'];
/** Nobody misses rows of these. */
const DISPENSABLE = ['events', 'folders', 'journal'];

export function noticeOfRebuilding({ rebuilt, salvaged }: VersionMarks): Notice[] {
  if (rebuilt === undefined || Date.now() - rebuilt > NOTICE_MS) return [];
  const at = new Date(rebuilt).toISOString();
  const message = `On ${at.slice(0, 10)} this vault's database was found damaged or missing, and was rebuilt from your files. Your notes are intact. ${LOSSES[salvaged ?? 'none']}`;
  return [{ code: 'database_rebuilt', message, at }];
}

/** Makes a database only for a new vault: one that has gone missing is for `rebuildDatabaseTask`. */
export function openVaultDatabase(stateDir: string): Database {
  const file = join(stateDir, 'vault.db');
  if (!hasDatabase(file) && new VersionMarks(stateDir).exist) throw damagedDatabase();
  return new Database(file, VAULT_MIGRATIONS);
}

function hasSchema(file: string): boolean {
  return withConnection(file, (db) => db.pragma('user_version', { simple: true }) !== 0);
}

/** Replaces the vault's database by what can be read of it, for the next scan to complete. Nobody may be writing. */
function rebuild(stateDir: string): void {
  salvageDatabase(join(stateDir, 'vault.db'), VAULT_MIGRATIONS, {
    isDerived: (table) => DERIVED.includes(table),
    mend: mendHistory,
    // First, so that a crash half way cannot lead to old numbers.
    beforeReplacing(damaged) {
      const isWhole = damaged && [...damaged].every((table) => DISPENSABLE.includes(table));
      new VersionMarks(stateDir).markRebuilt(damaged && (isWhole ? 'all' : 'part'));
    },
  });
}

/** Replaces the vault's database if it is damaged or missing, and then says what was wrong with it. */
export const rebuildDatabaseTask: WorkerTask<VaultLocation, string | undefined> = {
  name: 'recover',
  lane: 'bulk',
  async run({ stateDir }) {
    const file = join(stateDir, 'vault.db');
    if (!hasDatabase(file) && !new VersionMarks(stateDir).exist) return undefined;
    // Checked under the lock, since another process may have just replaced it.
    return withWriteLock(stateDir, async () => {
      const damage = findDamage(file) ?? (hasSchema(file) ? undefined : 'it holds no tables');
      if (damage) rebuild(stateDir);
      return damage;
    });
  },
};
