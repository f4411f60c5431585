import { ancestorsOf, foldName, isPackagePath } from '../../markdown/paths';
import type { FolderAct } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { hashOf } from '../../store/vault/content';
import type { Context } from '../core/operation';
import { filesInTheWay, needsAPath } from './free-paths';
import { requireBytes, type Rewind, type Target } from './rewind-file';

export function changesContent({ file, target }: Rewind): boolean {
  return (
    target !== undefined &&
    (file.isDeleted || (target.bytes ? hashOf(target.bytes) : target.hash) !== file.hash)
  );
}

/**
 * The net effect on folders: those that were added, each with its origin if it was moved, and those that were
 * removed.
 */
function netFolders(acts: readonly FolderAct[]): {
  made: Map<VaultPath, VaultPath | undefined>;
  removed: VaultPath[];
} {
  const made = new Map<VaultPath, VaultPath | undefined>();
  const removed = new Set<VaultPath>();
  for (const { from, to } of acts) {
    const origin = from && (made.has(from) ? made.get(from) : from);
    if (from && !made.delete(from)) removed.add(from);
    if (to && !removed.delete(to)) made.set(to, origin);
  }
  return { made, removed: [...removed] };
}

/** The steps that bring files to their targets, in an order that frees each path before it is needed. */
export async function undoSteps(
  context: Context,
  writer: VaultWriter,
  going: readonly Rewind[],
  acts: readonly FolderAct[],
): Promise<Step[]> {
  const { vault } = context;
  const arrivals = going.filter(needsAPath).map(({ target }) => target?.path as VaultPath);
  const neededFolders = new Set(arrivals.flatMap(ancestorsOf));
  const { made, removed } = netFolders(acts);
  const wanted = new Set([...arrivals, ...neededFolders, ...removed].map(foldName));
  const isWanted = (path: string): boolean => wanted.has(foldName(path));
  const leaving = new Set(
    going.filter((rewind) => !rewind.target || needsAPath(rewind)).map(({ file }) => file.id),
  );

  const [first, renames, last]: [Step[], Step[], Step[]] = [[], [], []];
  for (const rewind of going) {
    const { file, target } = rewind;
    const write = async (to: Target): Promise<Step> => {
      const revival = file.isDeleted && { revives: file.id, restores: true };
      return { type: 'write', path: to.path, bytes: await requireBytes(context, to), ...revival };
    };
    if (!target) {
      if (!file.isDeleted) first.push({ type: 'delete', path: file.path });
    } else if (file.isDeleted || target.path === file.path) {
      if (changesContent(rewind)) last.push(await write(target));
    } else if (
      isWanted(file.path) ||
      (await vault.findFolder(target.path)) ||
      (await filesInTheWay(context, writer, target.path)).length > 0
    ) {
      first.push({ type: 'lift', path: file.path });
      last.push({
        type: 'setDown',
        from: file.path,
        to: target.path,
        bytes: await requireBytes(context, target),
      });
    } else {
      renames.push({ type: 'move', from: file.path, to: target.path });
      if (changesContent(rewind)) last.push(await write(target));
    }
  }

  const folders: Step[] = [];
  for (const [path, origin] of [...made].sort(([a], [b]) => b.length - a.length)) {
    if (neededFolders.has(path) || (await vault.findFolder(path)) !== path) continue;
    if ((await writer.contentsOf(path)).files.some(({ id }) => !leaving.has(id))) continue;
    if (origin && (await filesInTheWay(context, writer, origin)).length === 0)
      folders.push({ type: 'moveUnlisted', from: path, to: origin });
    folders.push({ type: 'deleteFolder', path });
  }
  for (const path of removed) {
    if (isPackagePath(path) || (await vault.findFolder(path)) === path) continue;
    if ((await filesInTheWay(context, writer, path)).every((id) => leaving.has(id)))
      folders.push({ type: 'createFolder', path });
  }
  return [...first, ...renames, ...folders, ...last];
}
