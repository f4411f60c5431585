import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { isHiddenPath, joinPath } from '../../markdown/paths';
import type { SkippedFile } from '../../shapes/vault';
import { isMissing } from './disk-errors';
import { whenReleased } from './platform';

export const NOT_FOLLOWED = 'Symbolic links and special files are not followed.';
export const UNREADABLE = 'It could not be read. Check its owner and mode.';
const NOT_UNICODE = 'Its name is not valid UTF-8. Rename it.';

export interface Listing {
  files: string[];
  folders: string[];
  skipped: SkippedFile[];
}

export interface WalkOptions {
  /** Entries for which this returns false are omitted with their contents, and not reported as skipped. */
  include?: (name: string) => boolean;
  /** Called before a folder is read. */
  onFolder?: (path: string) => void;
}

export function isVisibleName(name: string): boolean {
  return !isHiddenPath(name);
}

/** Lists all that is below `start`, as paths from `root`, in a stable order and without following links. */
export async function walk(root: string, start: string, options: WalkOptions = {}): Promise<Listing> {
  const listing: Listing = { files: [], folders: [], skipped: [] };

  async function visit(folder: string): Promise<void> {
    options.onFolder?.(folder);
    let entries: Dirent[];
    try {
      entries = await whenReleased(() => readdir(join(root, folder), { withFileTypes: true }));
    } catch (error) {
      if (!isMissing(error)) listing.skipped.push({ path: folder, reason: UNREADABLE });
      return;
    }
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (options.include?.(entry.name) === false) continue;
      const path = joinPath(folder, entry.name);
      if (entry.name.includes('\uFFFD')) listing.skipped.push({ path, reason: NOT_UNICODE });
      else if (entry.isFile()) listing.files.push(path);
      else if (!entry.isDirectory()) listing.skipped.push({ path, reason: NOT_FOLLOWED });
      else {
        listing.folders.push(path);
        await visit(path);
      }
    }
  }

  await visit(start);
  return listing;
}
