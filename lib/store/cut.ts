import { randomUUID } from 'node:crypto';
import { constants, lstatSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import type { SkippedFile } from '../shapes/vault';
import { isDamage, isMissing } from './disk/disk-errors';
import { TEMPORARY_NAME } from './disk/vault-folder';
import { UNREADABLE, walk } from './disk/walk';
import type { VaultLocation } from './layout';
import { VaultParts } from './parts';
import { hasDatabase } from './sql/database-files';

const FILES_BETWEEN_PAUSES = 500;

export interface CutFile {
  stamp: string;
  modified: Date;
  /** Absent for a file that has not changed. */
  copy?: string;
}

export interface Cut {
  files: Map<string, CutFile>;
  folders: string[];
  skipped: SkippedFile[];
}

export interface CutOptions {
  /** The folder for the copies. */
  staging: string;
  /** Stamps of files that need no copy while they match. */
  known?: ReadonlyMap<string, string>;
  include?(name: string): boolean;
  /** Runs at the moment of the cut. */
  whileLocked?(): void;
}

/** Without `ctime`, which a change of mode or owner would move. Tephra replaces a file, and so its inode. */
export function inspect(file: string): CutFile | undefined {
  try {
    const stats = lstatSync(file);
    const stamp = `${stats.ino}:${stats.size}:${stats.mtimeMs}`;
    return stats.isFile() ? { stamp, modified: stats.mtime } : undefined;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

async function copyAcross(
  { folder }: VaultLocation,
  { staging, known, include = () => true, whileLocked }: CutOptions,
  parts: VaultParts | undefined,
): Promise<Cut> {
  const files = new Map<string, CutFile>();
  async function take(path: string): Promise<void> {
    const [file, earlier] = [inspect(join(folder, path)), files.get(path)];
    if (file?.stamp === earlier?.stamp) return;
    if (earlier?.copy) await rm(earlier.copy);
    files.delete(path);
    if (!file) return;
    try {
      if (known?.get(path) !== file.stamp) {
        file.copy = join(staging, randomUUID());
        await copyFile(join(folder, path), file.copy, constants.COPYFILE_FICLONE);
      }
      files.set(path, file);
    } catch (error) {
      if (!isMissing(error)) throw error;
    }
  }

  const lastChange = async (): Promise<number> =>
    parts?.db.get<{ id: number }>('SELECT coalesce(max(id), 0) AS id FROM changes')?.id ?? 0;
  const since = await (parts?.locked(lastChange) ?? 0);
  await mkdir(staging, { recursive: true, mode: 0o700 });
  const listing = await walk(folder, '', { include: (name) => !TEMPORARY_NAME.test(name) && include(name) });
  const unreadable = listing.skipped.find(({ reason }) => reason === UNREADABLE);
  if (unreadable) {
    const message = `${join(folder, unreadable.path)} could not be read. Check its owner and mode.`;
    throw Object.assign(new Error(message), { code: 'EACCES' });
  }
  for (const [index, path] of listing.files.entries()) {
    await take(path);
    if (index % FILES_BETWEEN_PAUSES === 0) await pause();
  }

  await parts?.locked(async () => {
    const sql = `SELECT path FROM revisions WHERE change_id > :since
      UNION SELECT before_path FROM revisions WHERE change_id > :since AND before_path IS NOT NULL`;
    for (const { path } of parts.db.all<{ path: string }>(sql, { since })) await take(path);
    whileLocked?.();
  });
  return { files, folders: listing.folders, skipped: listing.skipped };
}

/**
 * Copies a vault's files as they stood between two changes, so that a move is in the copy whole or not
 * at all. Writers wait only while what they changed meanwhile is copied again.
 */
export async function cutVault(location: VaultLocation, options: CutOptions): Promise<Cut> {
  let parts: VaultParts | undefined;
  try {
    if (hasDatabase(join(location.stateDir, 'vault.db'))) parts = new VaultParts(location);
    return await copyAcross(location, options, parts);
  } catch (error) {
    // The files then matter all the more.
    if (!isDamage(error)) throw error;
    return await copyAcross(location, options, undefined);
  } finally {
    await parts?.close();
  }
}
