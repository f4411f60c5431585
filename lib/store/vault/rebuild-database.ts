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
/** Losing rows of these tables loses no history. */
const DISPENSABLE = ['events', 'folders', 'journal'];

export function noticeOfRebuilding({ rebuilt, salvaged }: VersionMarks): Notice[] {
  if (rebuilt === undefined || Date.now() - rebuilt > NOTICE_MS) return [];
  const at = new Date(rebuilt).toISOString();
  const message = `On ${at.slice(0, 10)} this vault's database was found damaged or missing, and was rebuilt from your files. Your notes are intact. ${LOSSES[salvaged ?? 'none']}`;
  return [{ code: 'database_rebuilt', message, at }];
}

/** Creates a database only for a new vault. If an existing one is missing, throws, so that it gets rebuilt. */
export function openVaultDatabase(stateDir: string): Database {
  const file = join(stateDir, 'vault.db');
  if (!hasDatabase(file) && new VersionMarks(stateDir).exist) throw damagedDatabase();
  return new Database(file, VAULT_MIGRATIONS);
}

function hasSchema(file: string): boolean {
  return withConnection(file, (db) => db.pragma('user_version', { simple: true }) !== 0);
}

/** Replaces the database with its readable rows; the next scan fills in the rest. The write lock must be held. */
function rebuild(stateDir: string): void {
  salvageDatabase(join(stateDir, 'vault.db'), VAULT_MIGRATIONS, {
    isDerived: (table) => DERIVED.includes(table),
    mend: mendHistory,
    // Update the version marks first, so that a crash half way cannot cause version numbers to be reused.
    beforeReplacing(damaged) {
      const isWhole = damaged && [...damaged].every((table) => DISPENSABLE.includes(table));
      new VersionMarks(stateDir).markRebuilt(damaged && (isWhole ? 'all' : 'part'));
    },
  });
}

/** Replaces the vault's database if it is damaged or missing, and returns what was wrong with it. */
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
