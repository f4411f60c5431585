import { ancestorsOf, foldName, folderOf, nameOf } from '@/lib/markdown/paths';
import type { Tree } from '@/lib/shapes/finding';
import { compareNames } from '../ui/format';
import { displayName } from '../workspace/place';

export interface Entry {
  path: string;
  name: string;
  isFolder: boolean;
}

/** An entry as one line of the flattened tree. */
export interface Row extends Entry {
  level: number;
  isOpen: boolean;
  position: number;
  siblings: number;
}

export type Listing = (folder: string) => Entry[];

/** Groups paths by folder. A folder is sorted when it is first listed, since most never are. */
export function createListing({ files, folders }: Tree): Listing {
  const children = new Map<string, Entry[]>([['', []]]);
  const sorted = new Set<string>();

  function entriesOf(folder: string): Entry[] {
    let entries = children.get(folder);
    if (!entries) {
      children.set(folder, (entries = []));
      entriesOf(folderOf(folder)).push({ path: folder, name: nameOf(folder), isFolder: true });
    }
    return entries;
  }
  folders.forEach(entriesOf);
  for (const { path } of files)
    entriesOf(folderOf(path)).push({ path, name: displayName(path), isFolder: false });

  return (folder) => {
    const entries = children.get(folder) ?? [];
    if (!sorted.has(folder))
      entries.sort((a, b) => +b.isFolder - +a.isFolder || compareNames(a.name, b.name));
    sorted.add(folder);
    return entries;
  };
}

export function flatten(list: Listing, isOpen: (folder: string) => boolean, shown?: Set<string>): Row[] {
  const rows: Row[] = [];
  function add(folder: string, level: number): void {
    const entries = shown ? list(folder).filter(({ path }) => shown.has(path)) : list(folder);
    entries.forEach(({ path, name, isFolder }, index) => {
      const opened = isFolder && isOpen(path);
      rows.push({
        path,
        name,
        isFolder,
        level,
        isOpen: opened,
        position: index + 1,
        siblings: entries.length,
      });
      if (opened) add(path, level + 1);
    });
  }
  add('', 1);
  return rows;
}

const foldedPaths = new WeakMap<Tree, [path: string, folded: string][]>();

/** The paths that contain every word of the filter, with the folders that lead to them. */
export function pathsMatching(tree: Tree, filter: string): Set<string> {
  const words = foldName(filter).split(/\s+/);
  const all =
    foldedPaths.get(tree) ??
    [...tree.folders, ...tree.files.map((file) => file.path)].map((path): [string, string] => [
      path,
      foldName(path),
    ]);
  foldedPaths.set(tree, all);
  const shown = new Set<string>();
  for (const [path, folded] of all) {
    if (!words.every((word) => folded.includes(word))) continue;
    if (!shown.has(folderOf(path))) ancestorsOf(path).forEach((folder) => shown.add(folder));
    shown.add(path);
  }
  return shown;
}
