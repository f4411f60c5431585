import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import { foldName } from '@/lib/markdown/paths';
import { createLinkResolver } from '@/lib/markdown/resolve-link';
import type { Tree } from '@/lib/shapes/finding';
import { queryClient, treeQuery } from './queries';

export type Resolver = ReturnType<typeof createLinkResolver>;

/** The vault's file list, with look-ups that are built on first use. */
export interface VaultIndex extends Tree {
  resolve: Resolver;
  /** The stored spelling of a file or folder, if it exists. */
  find(path: string): string | undefined;
}

const indexes = new WeakMap<Tree, VaultIndex>();
const PREPARE_AFTER_MS = 400;
const NO_FILES: Tree = { files: [], folders: [] };

/** A link resolver that builds its table on first use and caches each result. */
function lazyResolver(tree: Tree): Resolver {
  let resolver: Resolver | undefined;
  const answers = new Map<string, string | undefined>();
  return (target, source) => {
    const key = `${source}\n${target}`;
    if (!answers.has(key)) answers.set(key, (resolver ??= createLinkResolver(tree.files))(target, source));
    return answers.get(key);
  };
}

function indexOf(tree: Tree): VaultIndex {
  let spellings: Map<string, string> | undefined;
  const index = indexes.get(tree) ?? {
    ...tree,
    resolve: lazyResolver(tree),
    find(path: string) {
      spellings ??= new Map(
        [...tree.folders, ...tree.files.map((file) => file.path)].map((each) => [foldName(each), each]),
      );
      return spellings.get(foldName(path));
    },
  };
  indexes.set(tree, index);
  return index;
}

/** Undefined while the file list is loading, and empty if loading failed. */
export function useVaultIndex(): VaultIndex | undefined {
  const { data, isError } = useQuery(treeQuery);
  if (data) return indexOf(data);
  return isError ? indexOf(NO_FILES) : undefined;
}

export function vaultIndex(): VaultIndex {
  return indexOf(queryClient.getQueryData<Tree>(treeQuery.queryKey) ?? NO_FILES);
}

/** Builds the link resolver's table ahead of time, since in a large vault that would delay showing a note. */
export function usePreparedLinks(): void {
  const index = useVaultIndex();
  useEffect(() => {
    const timer = setTimeout(() => index?.resolve('', ''), PREPARE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [index]);
}
