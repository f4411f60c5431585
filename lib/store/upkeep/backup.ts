import { randomUUID } from 'node:crypto';
import { createReadStream, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { ZipFile } from 'yazl';
import { type Config, SettingError } from '../../config';
import type { SkippedFile } from '../../shapes/vault';
import type { TaskControls } from '../contract/common-types';
import { isDamage } from '../disk/disk-errors';
import type { Absence } from '../disk/survey';
import { hasDatabase, snapshotDatabase } from '../sql/database-files';
import { absenceIn } from '../vault/folder-presence';
import { locateVault } from '../vault/location';
import { MARKS_FILE } from '../vault/version-marks';
import { withWriteLock } from '../write/lock';
import { copyConsistently } from './consistent-copy';
import { ACCOUNTS, databasesIn, foldersIn, SECRET, vaultIdsIn } from './data-folder';

export const MANIFEST_FILE = 'tephra-backup.json';
export const BACKUP_FORMAT = 1;

export interface Manifest {
  format: number;
  created: string;
  /** Maps placeholder entry names to the real paths, for paths that a zip cannot represent. */
  renamed: Record<string, string>;
  /** Whether entries carry their files' real modes. Earlier backups gave every entry 600. */
  hasModes?: boolean;
  /** What the backup omits: vault folders that were unavailable, and damaged databases. */
  lacks?: string[];
}

export interface BackupReport {
  vaults: number;
  files: number;
  /** Databases that are damaged or missing, and so are not in the backup. */
  damaged: string[];
  /** Vaults whose folder is unavailable, so that only their history is in the backup. */
  unavailable: { user: string; absence: Absence }[];
  /** Links, special files and names that are not UTF-8. */
  skipped: SkippedFile[];
  /** Folders served in place, of which only the history is in the backup. */
  inPlace: number;
}

type Save = (zip: Readable, isWhole: boolean) => Promise<void>;

/** Zips the data folder, with each vault's files and history as they stood at one moment. */
export async function backUp(config: Config, save: Save, controls: TaskControls = {}): Promise<BackupReport> {
  const { dataDir } = config;
  if (!hasDatabase(join(dataDir, ACCOUNTS)))
    throw new SettingError(`There is no Tephra data in ${dataDir}. Check --data.`);
  return withWriteLock(join(dataDir, 'state'), () => zipData(config, save, controls), 'backup.lock');
}

async function zipData(config: Config, save: Save, { onProgress }: TaskControls): Promise<BackupReport> {
  const { dataDir } = config;
  // Reuse one staging folder, so that the next backup cleans up after an interrupted one.
  const staging = join(dataDir, 'state', 'backing-up');
  rmSync(staging, { recursive: true, force: true });
  mkdirSync(staging, { mode: 0o700 });
  const skipped: SkippedFile[] = [];
  const entries = new Map<string, { copy: string; modified?: Date; mode?: number }>();
  const unavailable: BackupReport['unavailable'] = [];
  const [texts, folders, damaged] = [new Map<string, Buffer>(), [] as string[], [] as string[]];

  function addSmallFile(path: string): void {
    if (existsSync(join(dataDir, path))) texts.set(path, readFileSync(join(dataDir, path)));
  }
  function addDatabase(database: string): void {
    if (entries.has(database) || !hasDatabase(join(dataDir, database))) return;
    const copy = join(staging, randomUUID());
    try {
      snapshotDatabase(join(dataDir, database), copy);
      entries.set(database, { copy });
    } catch (error) {
      if (!isDamage(error)) throw error;
      damaged.push(database);
    }
  }
  function addState(folder: string): void {
    databasesIn(folder).forEach(addDatabase);
    addSmallFile(`${folder}/${MARKS_FILE}`);
    const [vault] = databasesIn(folder);
    if (texts.has(`${folder}/${MARKS_FILE}`) && !entries.has(vault)) damaged.push(vault);
  }

  try {
    const [vaultIds, inPlace] = [vaultIdsIn(dataDir), foldersIn(join(dataDir, 'state/folders'))];
    let fileCount = 0;
    for (const vaultId of vaultIds) {
      const [root, state] = [`vaults/${vaultId}`, `state/vaults/${vaultId}`];
      const copied = await copyConsistently(locateVault({ ...config, localVault: undefined }, vaultId), {
        staging,
        whileLocked: () => addDatabase(`${state}/vault.db`),
      }).catch((error: unknown) => {
        const absence = absenceIn(error);
        if (!absence) throw error;
        unavailable.push({ user: vaultId, absence });
      });
      addState(state);
      if (!copied) continue;
      for (const [path, { copy = '', modified, mode }] of copied.files)
        entries.set(`${root}/${path}`, { copy, modified, mode });
      for (const folder of copied.folders) folders.push(`${root}/${folder}`);
      for (const { path, reason } of copied.skipped) skipped.push({ path: `${root}/${path}`, reason });
      fileCount += copied.files.size;
    }
    for (const key of inPlace) addState(`state/folders/${key}`);
    addDatabase(ACCOUNTS);
    addSmallFile(SECRET);

    const zip = new ZipFile();
    const output = zip.outputStream as Readable;
    zip.on('error', (error: Error) => output.destroy(error));
    const manifest: Manifest = {
      format: BACKUP_FORMAT,
      created: new Date().toISOString(),
      renamed: {},
      hasModes: true,
      lacks: [...unavailable.map(({ user }) => `vaults/${user}`), ...new Set(damaged)],
    };
    const entryName = (path: string): string => {
      if (!path.includes('\\')) return path;
      const name = `renamed/${randomUUID()}`;
      manifest.renamed[name] = path;
      return name;
    };
    let done = 0;
    for (const [path, { copy, modified, mode = 0o100600 }] of entries) {
      zip.addReadStreamLazy(entryName(path), { mtime: modified, mode }, (deliver) => {
        onProgress?.({ done: (done += 1), total: entries.size });
        deliver(
          null,
          createReadStream(copy).on('error', (error) => output.destroy(error)),
        );
      });
    }
    for (const [path, bytes] of texts) zip.addBuffer(bytes, path, { mode: 0o100600 });
    for (const folder of folders) zip.addEmptyDirectory(entryName(folder));
    zip.addBuffer(Buffer.from(JSON.stringify(manifest)), MANIFEST_FILE);
    zip.end();
    await save(output, damaged.length === 0 && unavailable.length === 0);
    return {
      vaults: vaultIds.length,
      files: fileCount,
      damaged: [...new Set(damaged)],
      unavailable,
      skipped,
      inPlace: inPlace.length,
    };
  } finally {
    rmSync(staging, { recursive: true, force: true });
  }
}
