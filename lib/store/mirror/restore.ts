import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { SettingError } from '../../config';
import { ancestorsOf } from '../../markdown/paths';
import { errorCode } from '../disk/disk-errors';
import { datedName, hasDatabase, withConnection } from '../sql/database-files';
import { inspect } from '../upkeep/consistent-copy';
import { ACCOUNTS, assertKnownFormats, databasesIn, SECRET } from '../upkeep/data-folder';
import { hashOf } from '../vault/content';
import { openVaultDatabase } from '../vault/rebuild-database';
import { MARKS_FILE, VersionMarks } from '../vault/version-marks';
import { type Bucket, inParallel } from './bucket';
import { type Claim, type Ledger, ledgerDir, PROBE_FILE, readBatch, writeLedger } from './records';
import { Snapshots } from './snapshots';

/** Version numbers to skip after a crash: more than one note can get while the mirror is behind. */
const VERSION_GAP = 100_000;

/** For a name that is not listed: a mount can show a folder where a file was, or refuse the name outright. */
const NOT_THERE = ['EISDIR', 'EACCES', 'EPERM', 'EINVAL', 'EILSEQ', 'ENAMETOOLONG'];

interface Recorded {
  files: { path: string; hash: string; updated: number }[];
  folders: string[];
}

function recordedIn(file: string): Recorded {
  if (!hasDatabase(file)) return { files: [], folders: [] };
  return withConnection(file, (db) => ({
    files: db.prepare('SELECT path, hash, updated FROM files WHERE deleted = 0').all() as Recorded['files'],
    folders: db.prepare('SELECT path FROM folders').pluck().all() as string[],
  }));
}

/** Downloads a vault's files. Returns whether every file in its database arrived with the recorded content. */
async function restoreFiles(bucket: Bucket, dataDir: string, vaultId: string): Promise<boolean> {
  const [root, folder] = [`vaults/${vaultId}`, join(dataDir, 'vaults', vaultId)];
  const recorded = recordedIn(join(dataDir, 'state/vaults', vaultId, 'vault.db'));
  const known = new Map(recorded.files.map((file) => [file.path, file]));
  const batch = await readBatch(bucket, vaultId);
  const drafts = new Map(batch.puts);
  // A draft that could not be placed is newer than whatever is in its way.
  const listed = (await bucket.files(root)).filter(
    (path) => path !== PROBE_FILE && !ancestorsOf(path).some((folder) => drafts.has(folder)),
  );
  const paths = new Set([...listed, ...drafts.keys()]);
  const ledger: Ledger = new Map(batch.removals.map((path) => [path, '']));
  let matching = 0;

  async function fetch(path: string): Promise<void> {
    const [file, draft, record] = [join(folder, path), drafts.get(path), known.get(path)];
    const isThere =
      (draft !== undefined && (await bucket.download(draft, file))) ||
      (await bucket.download(`${root}/${path}`, file));
    if (!isThere) return;
    // The mirror's timestamps are unreliable, so take them from the database.
    if (record?.hash === hashOf(readFileSync(file))) {
      utimesSync(file, new Date(record.updated), new Date(record.updated));
      matching += 1;
    }
    ledger.set(path, draft ? '' : (inspect(file)?.stamp ?? ''));
  }

  mkdirSync(folder, { recursive: true });
  for (const path of batch.removals) paths.delete(path);
  await inParallel(paths, fetch);
  // A bucket's listing can be stale, so also fetch by name any file that the database has and the listing lacks.
  const isFree = (path: string): boolean => {
    const steps = path.split('/').map((_, index, names) => join(folder, ...names.slice(0, index + 1)));
    return !steps.some((step) => inspect(step)) && !existsSync(join(folder, path));
  };
  await inParallel(
    [...known.keys()].filter((path) => !ledger.has(path) && isFree(path)),
    (path) =>
      fetch(path).catch((error: unknown) => {
        if (!NOT_THERE.includes(errorCode(error) ?? '')) throw error;
      }),
  );
  for (const path of recorded.folders) if (isFree(path)) mkdirSync(join(folder, path), { recursive: true });
  writeLedger(dataDir, vaultId, ledger);
  return matching === known.size;
}

/**
 * Sets aside the previous live data, which may hold changes that never reached the mirror. The remains of an
 * interrupted restore are deleted.
 */
function clearLiveFolder(dataDir: string, isWhole: boolean): void {
  const aside = join(dataDir, datedName('replaced'));
  for (const name of ['state', 'vaults'].filter((part) => existsSync(join(dataDir, part)))) {
    mkdirSync(aside, { recursive: true });
    renameSync(join(dataDir, name), join(aside, name));
  }
  if (!isWhole) rmSync(aside, { recursive: true, force: true });
  rmSync(ledgerDir(dataDir), { recursive: true, force: true });
}

/** Fills the live folder. Nothing is written to the mirror until all of it has been read. */
export async function restoreFromMirror(
  bucket: Bucket,
  dataDir: string,
  claim: Claim | undefined,
): Promise<void> {
  const unfinished = join(dataDir, 'mirror', 'restoring');
  clearLiveFolder(dataDir, !existsSync(unfinished));
  mkdirSync(unfinished, { recursive: true });
  mkdirSync(join(dataDir, 'state'), { mode: 0o700 });
  const fetch = (path: string): Promise<boolean> => bucket.download(path, join(dataDir, path));
  const restoreDatabase = async (database: string): ReturnType<Snapshots['restore']> => {
    const outcome = await new Snapshots(bucket, database, claim?.snapshots[database]).restore(dataDir);
    // No snapshot: the bucket may hold a copy of an ordinary data folder.
    if (outcome === 'none' && (await fetch(database))) await fetch(`${database}-wal`);
    return outcome;
  };

  if (await fetch(SECRET)) chmodSync(join(dataDir, SECRET), 0o600);
  if ((await restoreDatabase(ACCOUNTS)) === 'damaged')
    throw new SettingError(
      'No snapshot in state/accounts-snapshots is intact. To start without accounts and tokens, delete that folder and mirror.json.',
    );
  const named = Object.keys(claim?.snapshots ?? {}).flatMap((path) => path.split('/').slice(2, 3));
  const vaultIds = new Set([
    ...(await bucket.names('vaults')),
    ...(await bucket.names('state/vaults')),
    ...named,
  ]);
  for (const name of vaultIds) if (name.startsWith('.')) vaultIds.delete(name);
  const behind = new Set<string>();
  await inParallel(vaultIds, async (vaultId) => {
    const [vault, activity] = databasesIn(`state/vaults/${vaultId}`);
    await fetch(`state/vaults/${vaultId}/${MARKS_FILE}`);
    if (['older', 'damaged'].includes(await restoreDatabase(vault))) behind.add(vaultId);
    await restoreDatabase(activity);
  });
  assertKnownFormats(dataDir);
  await inParallel(vaultIds, async (vaultId) => {
    if (!(await restoreFiles(bucket, dataDir, vaultId)) && claim) behind.add(vaultId);
  });

  if (claim?.isComplete === false) {
    // Include every account: its vault may have issued versions without ever reaching the mirror.
    for (const vaultId of [...vaultIds, ...usersWithAccounts(dataDir)]) behind.add(vaultId);
  }
  await inParallel(behind, async (vaultId) => {
    const path = `state/vaults/${vaultId}/${MARKS_FILE}`;
    const marks = new VersionMarks(join(dataDir, 'state/vaults', vaultId));
    // Create a database for a vault that never had a snapshot, or the marks file would make it look lost.
    if (!marks.exist) openVaultDatabase(join(dataDir, 'state/vaults', vaultId)).close();
    marks.skipTo(marks.ceiling + VERSION_GAP);
    // Store the new marks before issuing any version, or a second crash would reuse the same numbers.
    await bucket.write(path, readFileSync(join(dataDir, path), 'utf8'));
  });
  rmSync(unfinished, { recursive: true });
}

export function usersWithAccounts(dataDir: string): string[] {
  const file = join(dataDir, ACCOUNTS);
  if (!hasDatabase(file)) return [];
  return withConnection(file, (db) => db.prepare('SELECT id FROM users').pluck().all() as string[]);
}
