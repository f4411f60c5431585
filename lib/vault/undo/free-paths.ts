import { ancestorsOf, extensionOf, foldName } from '../../markdown/paths';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultWriter } from '../../store/contract/writer-types';
import type { Context } from '../core/operation';
import type { Rewind } from './rewind-file';

export function leavesItsPath({ file, target }: Rewind): boolean {
  return !file.isDeleted && target?.path !== file.path;
}

export function needsAPath({ file, target }: Rewind): boolean {
  return target !== undefined && (file.isDeleted || target.path !== file.path);
}

/** The files that block a path: one at the path, at a folder above it, or below it. */
export async function filesInTheWay(
  { vault }: Context,
  writer: VaultWriter,
  path: VaultPath,
): Promise<number[]> {
  const ids = [];
  for (const step of [...ancestorsOf(path), path]) ids.push((await writer.find(step as VaultPath))?.id);
  const folder = await vault.findFolder(path);
  if (folder) ids.push(...(await writer.contentsOf(folder)).files.map(({ id }) => id));
  return ids.filter((id) => id !== undefined);
}

/**
 * The files in `going` that cannot return to their old path, because another file is staying there or returning
 * there.
 */
export async function findBlocked(context: Context, writer: VaultWriter, going: Rewind[]): Promise<Rewind[]> {
  const leaving = new Set(going.filter(leavesItsPath).map(({ file }) => file.id));
  const [files, folders] = [new Set<string>(), new Set<string>()];
  const blocked = [];
  for (const rewind of going.filter(needsAPath)) {
    const path = rewind.target?.path as VaultPath;
    const key = foldName(path);
    const isClaimed =
      files.has(key) || folders.has(key) || ancestorsOf(key).some((folder) => files.has(folder));
    if (isClaimed || (await filesInTheWay(context, writer, path)).some((id) => !leaving.has(id))) {
      blocked.push(rewind);
      continue;
    }
    files.add(key);
    for (const folder of ancestorsOf(key)) folders.add(folder);
  }
  return blocked;
}

/** `Plan.md` becomes `Plan (restored).md`, then `Plan (restored 2).md`. */
export async function freePathNear({ vault }: Context, path: VaultPath): Promise<VaultPath> {
  const stemEnd = extensionOf(path) ? path.lastIndexOf('.') : path.length;
  for (let count = 1; ; count += 1) {
    const suffix = count === 1 ? ' (restored)' : ` (restored ${count})`;
    const candidate = (path.slice(0, stemEnd) + suffix + path.slice(stemEnd)) as VaultPath;
    if (!(await vault.find(candidate)) && !(await vault.findFolder(candidate))) return candidate;
  }
}
