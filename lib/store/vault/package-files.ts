import { isNotePath } from '../../markdown/paths';
import type { FileEntry } from '../contract/common-types';
import type { VaultPath } from '../contract/vault-path';
import type { VaultHandles } from './handles';

/**
 * Describes a file in `node_modules` straight from disk, and records nothing. Such files have no version
 * history, so the version is derived from the hash: ETags and paging need one that changes with the content.
 */
export async function packageFileAt(
  { disk, catalog }: VaultHandles,
  path: VaultPath,
): Promise<FileEntry | undefined> {
  const stats = disk.statFile(path);
  if (!stats) return undefined;
  const hash = await disk.hash(path);
  const updated = Math.floor(stats.mtimeMs);
  return {
    // An earlier release may have kept a history for it. No file has the id 0.
    id: catalog.lastDeletedAt(path)?.id ?? 0,
    path,
    kind: isNotePath(path) ? 'note' : 'attachment',
    version: parseInt(`1${hash.slice(0, 10)}`, 16),
    hash,
    size: stats.size,
    created: Math.min(Math.floor(stats.birthtimeMs) || updated, updated),
    updated,
  };
}
