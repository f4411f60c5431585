import { chmodSync, existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { json } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import yauzl, { type Entry, type ZipFile } from 'yauzl';
import { SettingError } from '../../config';
import type { TaskControls } from '../contract/common-types';
import { errorCode } from '../disk/disk-errors';
import { IS_WINDOWS, renameWhenReleased } from '../disk/platform';
import { datedName, findDamage, hasDatabase, isInUse, withConnection } from '../sql/database-files';
import { openVaultDatabase } from '../vault/rebuild-database';
import { VersionMarks } from '../vault/version-marks';
import { BACKUP_FORMAT, type Manifest, MANIFEST_FILE } from './backup';
import { ACCOUNTS, allDatabases, assertKnownFormats, foldersIn, stateFolders } from './data-folder';

const PARTS = ['vaults', 'state'];

function isSafe(path: string): boolean {
  const names = path.split('/');
  const isPlain = (name: string): boolean =>
    !['', '.', '..'].includes(name) && !(IS_WINDOWS && /[\\:]/.test(name));
  return PARTS.includes(names[0] ?? '') && names.every(isPlain);
}

async function* checkedChunks(zip: ZipFile, entry: Entry): AsyncGenerator<Buffer> {
  let checksum = 0;
  for await (const chunk of await zip.openReadStreamPromise(entry)) {
    checksum = crc32(chunk as Buffer, checksum);
    yield chunk as Buffer;
  }
  if (checksum !== entry.crc32) throw new Error(`${entry.fileName} fails its checksum`);
}

async function unpack(file: string, folder: string, { onProgress }: TaskControls): Promise<Manifest> {
  const zip = await yauzl.openPromise(file, { lazyEntries: true, autoClose: false });
  try {
    const entries: Entry[] = [];
    for await (const entry of zip.eachEntry()) entries.push(entry);
    const described = entries.find(({ fileName }) => fileName === MANIFEST_FILE);
    if (!described)
      throw new SettingError(`${file} was not made by tephra backup. For a zip of notes, use tephra import.`);
    const manifest = (await json(checkedChunks(zip, described))) as Manifest;
    if (manifest.format > BACKUP_FORMAT)
      throw new SettingError(`${file} was made by a newer Tephra. Upgrade Tephra to restore it.`);

    for (const [index, entry] of entries.entries()) {
      if (entry === described) continue;
      const name = entry.fileName.replace(/\/$/, '');
      const path = Object.hasOwn(manifest.renamed, name) ? String(manifest.renamed[name]) : name;
      if (!isSafe(path)) throw new Error('it names a path outside the data folder');
      const [target, isFolder] = [join(folder, path), name !== entry.fileName];
      mkdirSync(isFolder ? target : dirname(target), { recursive: true });
      if (!isFolder) {
        const isState = path.startsWith('state/');
        await writeFile(target, checkedChunks(zip, entry), {
          mode: isState ? 0o600 : undefined,
          flush: true,
        });
        if (manifest.hasModes && !isState) chmodSync(target, (entry.externalFileAttributes >>> 16) & 0o777);
        utimesSync(target, entry.getLastModDate(), entry.getLastModDate());
      }
      onProgress?.({ done: index + 1, total: entries.length });
    }
    return manifest;
  } finally {
    zip.close();
  }
}

/** Skips the version numbers that the replaced data issued, since agents may still hold them. */
function skipUsedVersions(dataDir: string, staging: string): void {
  for (const folder of stateFolders(dataDir)) {
    const [used, marks] = [new VersionMarks(join(dataDir, folder)), new VersionMarks(join(staging, folder))];
    if (!used.exist) continue;
    if (!marks.exist) openVaultDatabase(join(staging, folder)).close();
    marks.skipTo(Math.max(used.ceiling, marks.ceiling));
  }
}

/** Creates the folders of empty vaults. A backup has no entry for them, so they would look unavailable. */
function makeEmptyVaults(staging: string): void {
  for (const vaultId of foldersIn(join(staging, 'state/vaults'))) {
    const file = join(staging, 'state/vaults', vaultId, 'vault.db');
    const holdsFiles = (): unknown =>
      withConnection(file, (db) => db.prepare('SELECT 1 FROM files WHERE deleted = 0').get());
    if (hasDatabase(file) && !holdsFiles()) mkdirSync(join(staging, 'vaults', vaultId), { recursive: true });
  }
}

function assertStopped(dataDir: string): void {
  if (isInUse(join(dataDir, ACCOUNTS)))
    throw new SettingError(`Tephra is running on ${dataDir}. Stop it first, or restore to another --data.`);
}

/** Moves the contents of `vaults` and `state`, not the folders themselves, which in a checkout hold .gitkeep. */
function exchange(dataDir: string, staging: string, aside: string): void {
  const moved: [from: string, to: string][] = [];
  const moveAll = (from: string, to: string): void => {
    for (const name of existsSync(from) ? readdirSync(from) : []) {
      if (name === '.gitkeep') continue;
      mkdirSync(to, { recursive: true, mode: 0o700 });
      renameWhenReleased(join(from, name), join(to, name));
      moved.push([join(from, name), join(to, name)]);
    }
  };
  try {
    for (const part of PARTS) moveAll(join(dataDir, part), join(aside, part));
    for (const part of PARTS) moveAll(join(staging, part), join(dataDir, part));
  } catch (error) {
    // Roll back: a server started on half of the data would record every missing note as deleted.
    for (const [from, to] of moved.reverse()) renameWhenReleased(to, from);
    rmSync(aside, { recursive: true, force: true });
    throw new SettingError(
      `The data in ${dataDir} could not be replaced (${(error as Error).message}). Nothing was changed. Restore to an empty --data.`,
    );
  }
}

/**
 * Existing data is not touched until the whole backup is unpacked and checked. Returns where the old data was
 * moved, and what the backup lacks.
 */
export async function restoreBackup(
  dataDir: string,
  file: string,
  { force, ...controls }: TaskControls & { force?: boolean },
): Promise<{ aside?: string; lacks: string[] }> {
  const holdsData = (part: string): boolean =>
    existsSync(join(dataDir, part)) && readdirSync(join(dataDir, part)).some((name) => name !== '.gitkeep');
  const isOccupied = PARTS.some(holdsData);
  assertStopped(dataDir);
  if (isOccupied && !force)
    throw new SettingError(`${dataDir} already holds data. Use --force to set it aside and replace it.`);
  if (!existsSync(file)) throw new SettingError(`There is no file ${file}.`);

  mkdirSync(dataDir, { recursive: true });
  const staging = mkdtempSync(join(dataDir, 'restoring-'));
  try {
    for (const part of PARTS) mkdirSync(join(staging, part), { mode: part === 'state' ? 0o700 : undefined });
    const { lacks = [] } = await unpack(file, staging, controls).catch((error: unknown) => {
      if (error instanceof SettingError || errorCode(error)?.startsWith('E')) throw error;
      throw new SettingError(`${file} is damaged (${(error as Error).message}). Nothing was changed.`);
    });
    assertKnownFormats(staging);
    for (const database of allDatabases(staging).filter((path) => hasDatabase(join(staging, path)))) {
      const damage = findDamage(join(staging, database), 'quick');
      if (damage)
        throw new SettingError(`${database} in ${file} is damaged (${damage}). Nothing was changed.`);
    }
    makeEmptyVaults(staging);
    skipUsedVersions(dataDir, staging);
    assertStopped(dataDir);

    const aside = join(dataDir, datedName('replaced'));
    exchange(dataDir, staging, aside);
    return { aside: isOccupied ? aside : undefined, lacks };
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
