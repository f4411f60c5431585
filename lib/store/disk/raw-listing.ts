import { existsSync, type Stats } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as pause } from 'node:timers/promises';
import { TephraError } from '../../errors';
import type { RawListing } from '../contract/raw-file-types';
import type { VaultPath } from '../contract/vault-path';
import { VaultHandles } from '../vault/handles';
import { TEMPORARY_NAME, type VaultFolder } from './vault-folder';
import { walk } from './walk';

const FILES_BETWEEN_PAUSES = 500;

/** Stays the same when a file is moved, and differs once it is changed. */
function identityOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino}:${size}:${mtimeMs}`;
}

async function statAll(disk: VaultFolder): Promise<{ stats: Map<VaultPath, Stats>; folders: string[] }> {
  const { files, folders } = await walk(disk.root, '', { include: (name) => !TEMPORARY_NAME.test(name) });
  const [stats, realFolders] = [new Map<VaultPath, Stats>(), new Set<string>()];
  for (const [index, path] of files.entries()) {
    const found = disk.statFile(path, realFolders);
    if (found) stats.set(path as VaultPath, found);
    if (index % FILES_BETWEEN_PAUSES === 0) await pause();
  }
  return { stats, folders };
}

/** Reads from history the content that was at `path` just after the change `since`. */
function storedContent(
  { db, catalog, history }: VaultHandles,
  path: string,
  since: number,
  byDisk: boolean,
): Readable | undefined {
  const sql = `SELECT before_hash AS hash FROM revisions JOIN changes c ON c.id = change_id
    WHERE change_id > ? AND before_path = ? AND (actor_kind = 'disk') = ? ORDER BY change_id, version LIMIT 1`;
  const file =
    db.get<{ hash: string }>(sql, since, path, Number(byDisk)) ?? (byDisk ? catalog.at(path) : undefined);
  const bytes = file && history.contentSync(file.hash);
  return bytes && Readable.from([bytes], { objectMode: false });
}

/** Lists the files under the write lock. The listing's `open` still works after the vault changes or closes. */
export async function listAtOneMoment(handles: VaultHandles): Promise<RawListing> {
  const { disk, location } = handles;
  const { stats, folders, since } = await handles.locked(async () => {
    const listed = await statAll(disk);
    handles.presence.assertPresent();
    const last = handles.db.get<{ id: number }>('SELECT coalesce(max(id), 0) AS id FROM changes');
    return { ...listed, since: last?.id ?? 0 };
  });

  async function openIfSame(path: string, identity: string): Promise<Readable | undefined> {
    const found = disk.statFile(path);
    return found && identityOf(found) === identity ? disk.stream(path) : undefined;
  }

  let pathsByIdentity: Map<string, string> | undefined;
  async function openMoved(identity: string): Promise<Readable | undefined> {
    if (pathsByIdentity && !pathsByIdentity.has(identity)) return undefined;
    const opened = pathsByIdentity && (await openIfSame(pathsByIdentity.get(identity) ?? '', identity));
    if (opened) return opened;
    pathsByIdentity = new Map(
      [...(await statAll(disk)).stats].map(([path, found]) => [identityOf(found), path]),
    );
    return openIfSame(pathsByIdentity.get(identity) ?? '', identity);
  }

  async function open(path: VaultPath): Promise<Readable | undefined> {
    const identity = identityOf(stats.get(path) as Stats);
    const unchanged = await openIfSame(path, identity);
    if (unchanged) return unchanged;
    if (!existsSync(location.stateDir)) throw new TephraError('not_found', 'The vault has been deleted.');
    const now = new VaultHandles(location);
    try {
      // `locked` throws if the whole folder is gone, so an export fails and does not silently omit its files.
      return await now.locked(
        async () =>
          storedContent(now, path, since, false) ??
          (await openMoved(identity)) ??
          (disk.statFile(path) ? await disk.stream(path) : storedContent(now, path, since, true)),
      );
    } finally {
      await now.close();
    }
  }

  const files = [...stats].map(([path, { size, mtime, mode }]) => ({ path, size, modified: mtime, mode }));
  return { files, folders, open };
}
