import { randomUUID } from 'node:crypto';
import { constants, lstatSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as pause } from 'node:timers/promises';
import type { SkippedFile } from '../../shapes/vault';
import { isDamage, isMissing } from '../disk/disk-errors';
import { FolderSurvey, isContent, isSystemPath } from '../disk/survey';
import { TEMPORARY_NAME } from '../disk/vault-folder';
import { type Listing, UNREADABLE, walk } from '../disk/walk';
import { describeMissing, type Missing, untilSettled } from '../scan/confirm-missing';
import { hasDatabase } from '../sql/database-files';
import { unavailable } from '../vault/folder-presence';
import { VaultHandles } from '../vault/handles';
import type { VaultLocation } from '../vault/location';
import { VersionMarks } from '../vault/version-marks';

const FILES_BETWEEN_PAUSES = 500;

export interface CopiedFile {
  stamp: string;
  modified: Date;
  mode: number;
  /** Absent for a file that has not changed. */
  copy?: string;
}

export interface ConsistentCopy {
  files: Map<string, CopiedFile>;
  folders: string[];
  skipped: SkippedFile[];
}

export interface CopyOptions {
  /** The folder for the copies. */
  staging: string;
  /** Stamps of files that need no copy while they match. */
  known?: ReadonlyMap<string, string>;
  include?(name: string): boolean;
  /** With this, a file or folder that cannot be read is reported and left out. Without, the copy fails. */
  onUnreadable?(path: string, error: unknown): void;
  /** Runs at the moment that the copy represents. */
  whileLocked?(): void;
}

/** The stamp omits `ctime`, which also changes with mode or owner. Tephra's own writes always change the inode. */
export function inspect(file: string): CopiedFile | undefined {
  try {
    const stats = lstatSync(file);
    const stamp = `${stats.ino}:${stats.size}:${stats.mtimeMs}`;
    return stats.isFile() ? { stamp, modified: stats.mtime, mode: stats.mode } : undefined;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/** Without a database, assumes that a vault should have files if it ever issued a version or was copied before. */
function assertPresentWithoutRecords({ folder, stateDir }: VaultLocation, known: CopyOptions['known']): void {
  const absence = new FolderSurvey(folder).absence();
  if (absence && (new VersionMarks(stateDir).exist || [...(known?.keys() ?? [])].some(isContent)))
    throw unavailable(absence);
}

async function copyAcross(
  location: VaultLocation,
  { staging, known, include = () => true, onUnreadable, whileLocked }: CopyOptions,
  handles: VaultHandles | undefined,
): Promise<ConsistentCopy> {
  const { folder } = location;
  const files = new Map<string, CopiedFile>();
  function leaveOut(path: string, error: unknown): void {
    if (!onUnreadable || path === '') throw error;
    files.delete(path);
    onUnreadable(path, error);
  }

  function take(path: string): Promise<void> {
    return copyIfChanged(path).catch((error: unknown) => leaveOut(path, error));
  }

  async function copyIfChanged(path: string): Promise<void> {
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

  let listing: Listing = { files: [], folders: [], skipped: [] };
  async function takeAll(): Promise<void> {
    listing = await walk(folder, '', { include: (name) => !TEMPORARY_NAME.test(name) && include(name) });
    for (const { path, reason } of listing.skipped) {
      if (reason !== UNREADABLE || isSystemPath(path)) continue;
      const message = `${join(folder, path)} could not be read. Check its owner and mode.`;
      leaveOut(path, Object.assign(new Error(message), { code: 'EACCES' }));
    }
    for (const [index, path] of [...new Set([...listing.files, ...files.keys()])].entries()) {
      await take(path);
      if (index % FILES_BETWEEN_PAUSES === 0) await pause();
    }
  }

  /**
   * One attempt at a copy. If recorded files are missing, it succeeds only if the last attempt missed the same
   * ones.
   */
  async function attemptCopy(open: VaultHandles, before: Missing | undefined): Promise<Missing | undefined> {
    const { db } = open;
    const last = await open.locked(async () => db.get<{ id: number }>('SELECT max(id) AS id FROM changes'));
    await takeAll();
    return open.locked(async () => {
      const sql = `SELECT path FROM revisions WHERE change_id > :since
        UNION SELECT before_path FROM revisions WHERE change_id > :since AND before_path IS NOT NULL`;
      for (const { path } of db.all<{ path: string }>(sql, { since: last?.id ?? 0 })) await take(path);
      open.presence.assertPresent();
      const recorded = db.all<{ path: string }>('SELECT path FROM files WHERE deleted = 0');
      const lacking = recorded.map(({ path }) => path).filter((path) => !files.has(path));
      const missing = describeMissing(lacking, recorded.length);
      if (lacking.length > 0 && missing.digest !== before?.digest) return missing;
      whileLocked?.();
      return undefined;
    });
  }

  await mkdir(staging, { recursive: true, mode: 0o700 });
  if (handles) await untilSettled((before) => attemptCopy(handles, before));
  else {
    await takeAll();
    assertPresentWithoutRecords(location, known);
  }
  return { files, folders: listing.folders, skipped: listing.skipped };
}

/**
 * Copies a vault's files as of one point between changes, so that the copy never holds half of a move. Writers
 * are blocked only while the files they changed during the copy are copied again. Throws if the folder is
 * unavailable.
 */
export async function copyConsistently(
  location: VaultLocation,
  options: CopyOptions,
): Promise<ConsistentCopy> {
  let handles: VaultHandles | undefined;
  try {
    if (hasDatabase(join(location.stateDir, 'vault.db'))) handles = new VaultHandles(location);
    return await copyAcross(location, options, handles);
  } catch (error) {
    // If the database is damaged, still copy the files.
    if (!isDamage(error)) throw error;
    return await copyAcross(location, options, undefined);
  } finally {
    await handles?.close();
  }
}
