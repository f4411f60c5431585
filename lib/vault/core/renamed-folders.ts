import { folderOf, isInside } from '../../markdown/paths';
import type { StoredChange } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Context } from './operation';

/** The outermost folder that a change moved. It is listed before its subfolders. */
export function folderMoveOf({
  folders,
  isUndo,
}: StoredChange): { from: VaultPath; to: VaultPath } | undefined {
  const { from, to } = folders.find((act) => act.from && act.to) ?? {};
  return from && to && !isUndo ? { from, to } : undefined;
}

/** Where a path is now, if one of the `later` changes moved its folder. */
export async function followFolders(
  { vault }: Context,
  path: VaultPath,
  later: () => Promise<StoredChange[]>,
): Promise<VaultPath> {
  if (!folderOf(path) || (await vault.findFolder(folderOf(path) as VaultPath))) return path;
  let [moved, folder]: [VaultPath, VaultPath | undefined] = [path, undefined];
  for (const move of (await later()).map(folderMoveOf)) {
    if (move && isInside(moved, move.from))
      [moved, folder] = [(move.to + moved.slice(move.from.length)) as VaultPath, move.to];
  }
  return folder && (await vault.findFolder(folder)) ? moved : path;
}
