import { ancestorsOf } from '../../markdown/paths';
import type { TrashEntry } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultWriter } from '../../store/contract/writer-types';
import { outsidePackages } from '../core/node-modules';
import type { Context } from '../core/operation';
import { followFolders } from '../core/renamed-folders';
import { freePathNear } from '../undo/free-paths';

/** Where a file or a symbolic link has taken a folder's name, `F/a.md` becomes `F (restored)/a.md`. */
async function avoidObstacles({ vault }: Context, writer: VaultWriter, path: VaultPath): Promise<VaultPath> {
  const { skipped } = await vault.health([]);
  const isObstacle = async (folder: string): Promise<boolean> =>
    !(await vault.findFolder(folder as VaultPath)) &&
    (skipped.some((entry) => entry.path === folder) || !!(await writer.find(folder as VaultPath)));
  for (const folder of ancestorsOf(path)) {
    let free = folder;
    while (await isObstacle(free)) free += ' (restored)';
    if (free !== folder) return (free + path.slice(folder.length)) as VaultPath;
  }
  return path;
}

/** A deleted file's old path, in its folder as that is named by now, or a free name beside it. */
export async function placeToRestore(
  context: Context,
  writer: VaultWriter,
  { before, at, changeId }: TrashEntry,
): Promise<VaultPath> {
  const { vault } = context;
  const followed = await followFolders(context, before.path, async () =>
    (await vault.history.folderChangesSince(at)).filter(({ id }) => id > changeId),
  );
  const path = await avoidObstacles(context, writer, outsidePackages(followed));
  const isTaken = (await writer.find(path)) ?? (await vault.findFolder(path));
  return vault.spell(isTaken ? await freePathNear(context, path) : path);
}
