import { ancestorsOf, folderOf, foldName } from '../../markdown/paths';
import type { FileRow } from '../sql/catalog';
import type { VaultHandles } from '../vault/handles';

/** Where a disk ignores case or Unicode form, a name's old spelling still opens a file that was renamed. */

/**
 * Widens a scan's roots to the outermost name that the request, the records and the disk do not spell alike, in
 * each of its spellings. The scan then sees the old one go and the new one come.
 */
export function withRespellings({ catalog, disk }: VaultHandles, roots: readonly string[]): string[] {
  const agreed = new Set<string>();
  const widen = (root: string): string[] => {
    for (const step of [...ancestorsOf(root), root].filter((path) => path !== '' && !agreed.has(path))) {
      const listed = disk.spellingOf(step);
      if (listed === undefined) return [folderOf(step)];
      const stale = catalog
        .spellingsOf(listed)
        .filter((other) => other !== listed && disk.spellingOf(other) === listed);
      if (listed !== step || stale.length > 0) return [step, listed, ...stale];
      agreed.add(step);
    }
    return [root];
  };
  return [...new Set(roots.flatMap(widen))];
}

/**
 * Finds, for each new path, the vanished file whose own path now opens it, whatever became of its content. Such
 * files are removed from `vanished`.
 */
export function takeRespelled(
  { catalog, disk }: VaultHandles,
  newPaths: readonly string[],
  vanished: Map<string, FileRow[]>,
): Map<string, FileRow> {
  const origins = new Map<string, FileRow>();
  if (vanished.size === 0) return origins;
  const byKey = new Map(newPaths.map((path) => [foldName(path), path]));
  for (const files of vanished.values()) {
    for (const file of [...files]) {
      const path = byKey.get(foldName(file.path));
      if (path === undefined || origins.has(path) || disk.spellingOf(file.path) !== path) continue;
      if (catalog.at(file.path)?.version !== file.version) continue;
      origins.set(path, file);
      files.splice(files.indexOf(file), 1);
    }
  }
  return origins;
}
