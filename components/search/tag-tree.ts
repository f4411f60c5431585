import { ancestorsOf, foldName, folderOf, nameOf } from '@/lib/markdown/paths';
import type { Tags } from '@/lib/shapes/finding';
import type { Listing } from '../tree/rows';
import { compareNames } from '../ui/format';

export interface TagTree {
  /** Keyed by the tag without regard to case, so that `#tea/green` nests under `#Tea`. */
  list: Listing;
  /** A tag's spelling, and how often it and the tags below it are used. */
  tags: Map<string, { tag: string; uses: number }>;
}

export function nestTags(counts: Tags['tags']): TagTree {
  const tags: TagTree['tags'] = new Map();
  const children = new Map<string, string[]>();
  for (const { tag: written, count } of counts) {
    for (const tag of [...ancestorsOf(written), written]) {
      const key = foldName(tag);
      const known = tags.get(key);
      if (!known && !children.get(folderOf(key))?.push(key)) children.set(folderOf(key), [key]);
      tags.set(key, { tag: known?.tag ?? tag, uses: (known?.uses ?? 0) + count });
    }
  }
  const uses = (key: string): number => tags.get(key)?.uses ?? 0;
  const list: Listing = (parent) =>
    (children.get(parent) ?? [])
      .toSorted((a, b) => uses(b) - uses(a) || compareNames(a, b))
      .map((key) => ({ path: key, name: nameOf(tags.get(key)?.tag ?? key), isFolder: children.has(key) }));
  return { list, tags };
}
