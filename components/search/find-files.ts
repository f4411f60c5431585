import fuzzysort, { type SnapshotKeys } from 'fuzzysort';
import { foldName, isNotePath } from '@/lib/markdown/paths';
import type { Tree } from '@/lib/shapes/finding';
import type { Span } from '../ui/highlighted';
import { displayName } from '../workspace/place';
import { usePreferences } from '../workspace/preferences';

/** One of the names by which a file can be found. */
interface Name {
  path: string;
  label: string;
  /** The label is an alias or a title, not the file's name. */
  isAlias: boolean;
}

export type FoundFile = Name & { spans: Span[] };

const snapshots = new WeakMap<Tree, SnapshotKeys<Name>>();

const isSuggested = ({ excluded }: Tree['files'][number]): boolean => !excluded;

export function spansAt(indexes: readonly number[]): Span[] {
  const spans: Span[] = [];
  for (const index of indexes) {
    const last = spans.at(-1);
    if (last?.to === index) last.to++;
    else spans.push({ from: index, to: index + 1 });
  }
  return spans;
}

function snapshotOf(tree: Tree): SnapshotKeys<Name> {
  let snapshot = snapshots.get(tree);
  if (!snapshot) {
    const names = tree.files.filter(isSuggested).flatMap(({ path, title, aliases = [] }) =>
      [...new Set([displayName(path), ...aliases, ...(title ? [title] : [])])].map((label, index) => ({
        path,
        label,
        isAlias: index > 0,
      })),
    );
    snapshot = fuzzysort.snapshot(names, {
      keys: ['label', ({ path, isAlias }) => (isAlias ? undefined : path)],
    });
    snapshots.set(tree, snapshot);
  }
  return snapshot;
}

function recentFirst(tree: Tree, limit: number): FoundFile[] {
  const paths = new Set(tree.files.filter(isSuggested).map((file) => file.path));
  const recent = usePreferences.getState().recentFiles.filter((path) => paths.has(path));
  return [...new Set([...recent, ...[...paths].filter(isNotePath).slice(0, limit)])]
    .slice(0, limit)
    .map((path) => ({ path, label: displayName(path), isAlias: false, spans: [] }));
}

/** An excluded file is not suggested, but its full path still finds it. */
function excludedAt(tree: Tree, query: string): FoundFile[] {
  const key = foldName(query.trim());
  return tree.files
    .filter(({ path, excluded }) => excluded && [key, `${key}.md`].includes(foldName(path)))
    .map(({ path }) => ({ path, label: displayName(path), isAlias: false, spans: [] }));
}

/** Fuzzy search of names, aliases, titles and paths. Each file comes once, under the name that fits best. */
export function findFiles(tree: Tree, query: string, limit: number): FoundFile[] {
  if (!query.trim()) return recentFirst(tree, limit);
  const results = fuzzysort.go(query, snapshotOf(tree), {
    limit: 2 * limit,
    threshold: 0.1,
    scoreFn: ({ score, obj }) => score * (obj.isAlias || !isNotePath(obj.path) ? 0.95 : 1),
  });
  const found = new Map<string, FoundFile>();
  for (const result of results) {
    if (!found.has(result.obj.path))
      found.set(result.obj.path, { ...result.obj, spans: spansAt(result[0]?.indexes ?? []) });
  }
  return [...excludedAt(tree, query), ...found.values()].slice(0, limit);
}
