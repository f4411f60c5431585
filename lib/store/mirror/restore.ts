import { chmodSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { SettingError } from '../../config';
import { errorCode } from '../disk/disk-errors';
import { datedName, hasDatabase, withConnection } from '../sql/database-files';
import { inspect } from '../upkeep/consistent-copy';
import { ACCOUNTS, assertKnownFormats, databasesIn, SECRET } from '../upkeep/data-folder';
import { hashOf } from '../vault/content';
import { openVaultDatabase } from '../vault/rebuild-database';
import { MARKS_FILE, VersionMarks } from '../vault/version-marks';
import { type Bucket, inParallel } from './bucket';
import { type Claim, type Ledger, ledgerDir, readBatch, writeLedger } from './records';
import { Snapshots } from './snapshots';

/** More versions than one note can get in the time for which the mirror may be behind. */
const VERSION_GAP = 100_000;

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

/** Tells whether the files are just those that the database knows. */
async function restoreFiles(bucket: Bucket, dataDir: string, user: string): Promise<boolean> {
  const [root, folder] = [`vaults/${user}`, join(dataDir, 'vaults', user)];
  const recorded = recordedIn(join(dataDir, 'state/vaults', user, 'vault.db'));
  const known = new Map(recorded.files.map((file) => [file.path, file]));
  const batch = await readBatch(bucket, user);
  const drafts = new Map(batch.puts);
  const listed = await bucket.files(root);
  const paths = new Set([...listed, ...drafts.keys()]);
  const ledger: Ledger = new Map(batch.removals.map((path) => [path, '']));
  let matching = 0;

  async function fetch(path: string): Promise<void> {
    const [file, draft, record] = [join(folder, path), drafts.get(path), known.get(path)];
    const isThere =
      (draft !== undefined && (await bucket.download(draft, file))) ||
      (await bucket.download(`${root}/${path}`, file));
    if (!isThere) return;
    // The mirror's own dates drift.
    if (record?.hash === hashOf(readFileSync(file))) {
      utimesSync(file, new Date(record.updated), new Date(record.updated));
      matching += 1;
    }
    ledger.set(path, draft ? '' : (inspect(file)?.stamp ?? ''));
  }

  mkdirSync(folder, { recursive: true });
  for (const path of batch.removals) paths.delete(path);
  await inParallel(paths, fetch);
  // Listings lag, so what the database knows is also asked for by name.
  const isFree = (path: string): boolean => {
    const steps = path.split('/').map((_, index, names) => join(folder, ...names.slice(0, index + 1)));
    return !steps.some((step) => inspect(step)) && !existsSync(join(folder, path));
  };
  await inParallel(
    [...known.keys()].filter((path) => !ledger.has(path) && isFree(path)),
    // A mount can show a folder where a file has been removed.
    (path) =>
      fetch(path).catch((error: unknown) => {
        if (errorCode(error) !== 'EISDIR') throw error;
      }),
  );
  for (const path of recorded.folders) if (isFree(path)) mkdirSync(join(folder, path), { recursive: true });
  writeLedger(dataDir, user, ledger);
  return matching === known.size;
}

/** What an earlier run left is older than the mirror, but may hold changes that never reached it. */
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
    // A plain data folder that was put in the bucket.
    if (outcome === 'none' && (await fetch(database))) await fetch(`${database}-wal`);
    return outcome;
  };

  if (await fetch(SECRET)) chmodSync(join(dataDir, SECRET), 0o600);
  if ((await restoreDatabase(ACCOUNTS)) === 'damaged')
    throw new SettingError(
      'No snapshot in state/accounts-snapshots is whole. To start without accounts and tokens, delete that folder and mirror.json.',
    );
  const named = Object.keys(claim?.snapshots ?? {}).flatMap((path) => path.split('/').slice(2, 3));
  const users = new Set([
    ...(await bucket.names('vaults')),
    ...(await bucket.names('state/vaults')),
    ...named,
  ]);
  for (const name of users) if (name.startsWith('.')) users.delete(name);
  const behind = new Set<string>();
  await inParallel(users, async (user) => {
    const [vault, activity] = databasesIn(`state/vaults/${user}`);
    await fetch(`state/vaults/${user}/${MARKS_FILE}`);
    if (['older', 'damaged'].includes(await restoreDatabase(vault))) behind.add(user);
    await restoreDatabase(activity);
  });
  assertKnownFormats(dataDir);
  await inParallel(users, async (user) => {
    if (!(await restoreFiles(bucket, dataDir, user)) && claim) behind.add(user);
  });

  if (claim?.isComplete === false) {
    // A vault may have had its first versions without reaching the mirror at all.
    for (const user of [...users, ...usersWithAccounts(dataDir)]) behind.add(user);
  }
  await inParallel(behind, async (user) => {
    const path = `state/vaults/${user}/${MARKS_FILE}`;
    const marks = new VersionMarks(join(dataDir, 'state/vaults', user));
    // A vault that never had a snapshot is new, and not one whose database went missing.
    if (!marks.exist) openVaultDatabase(join(dataDir, 'state/vaults', user)).close();
    marks.skipTo(marks.ceiling + VERSION_GAP);
    // Before any is given out, or a second crash would give the same ones again.
    await bucket.write(path, readFileSync(join(dataDir, path), 'utf8'));
  });
  rmSync(unfinished, { recursive: true });
}

export function usersWithAccounts(dataDir: string): string[] {
  const file = join(dataDir, ACCOUNTS);
  if (!hasDatabase(file)) return [];
  return withConnection(file, (db) => db.prepare('SELECT id FROM users').pluck().all() as string[]);
}
