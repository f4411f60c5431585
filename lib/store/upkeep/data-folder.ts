import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { ACCOUNT_MIGRATIONS, ACTIVITY_MIGRATIONS, VAULT_MIGRATIONS } from '../../../db';
import { SettingError } from '../../config';
import { isMissing } from '../disk/disk-errors';
import { formatOf } from '../sql/database-files';

/** The layout of a data folder, as paths from its root. Used by backup, restore, doctor and the mirror. */

export const ACCOUNTS = 'state/accounts.db';
export const SECRET = 'state/secret';

export function foldersIn(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true })
      .filter((entry) => (entry.isDirectory() || entry.isSymbolicLink()) && !entry.name.startsWith('.'))
      .map(({ name }) => name);
  } catch (error) {
    if (isMissing(error)) return [];
    throw error;
  }
}

/** The ids of all vaults that have a folder or a state folder, whether or not they have an account. */
export function vaultIdsIn(dataDir: string): string[] {
  const vaultIds = ['vaults', 'state/vaults'].flatMap((folder) => foldersIn(join(dataDir, folder)));
  return [...new Set(vaultIds)].sort();
}

export function stateFolders(dataDir: string): string[] {
  return ['state/vaults', 'state/folders'].flatMap((parent) =>
    foldersIn(join(dataDir, parent)).map((name) => `${parent}/${name}`),
  );
}

export function databasesIn(stateFolder: string): [vault: string, activity: string] {
  return [`${stateFolder}/vault.db`, `${stateFolder}/activity.db`];
}

/** Every database path, including those whose file does not exist yet. */
export function allDatabases(dataDir: string): string[] {
  return [ACCOUNTS, ...stateFolders(dataDir).flatMap(databasesIn)];
}

export function migrationsOf(database: string): readonly string[] {
  if (database === ACCOUNTS) return ACCOUNT_MIGRATIONS;
  return database.endsWith('activity.db') ? ACTIVITY_MIGRATIONS : VAULT_MIGRATIONS;
}

/** Call before any database is opened. */
export function assertKnownFormats(dataDir: string): void {
  for (const database of allDatabases(dataDir)) {
    if (formatOf(join(dataDir, database)) > migrationsOf(database).length)
      throw new SettingError(
        `${database} was written by a newer Tephra, and was left untouched. Upgrade Tephra to open it.`,
      );
  }
}
