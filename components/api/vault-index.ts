import { useQuery } from '@tanstack/react-query';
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
const NO_FILES: Tree = { files: [], folders: [] };

function indexOf(tree: Tree): VaultIndex {
  let resolver: Resolver | undefined;
  let spellings: Map<string, string> | undefined;
  const index = indexes.get(tree) ?? {
    ...tree,
    resolve: (target: string, source: string) =>
      (resolver ??= createLinkResolver(tree.files))(target, source),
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

/** Undefined while the list is on its way, and empty if it could not be had. */
export function useVaultIndex(): VaultIndex | undefined {
  const { data, isError } = useQuery(treeQuery);
  if (data) return indexOf(data);
  return isError ? indexOf(NO_FILES) : undefined;
}

export function vaultIndex(): VaultIndex {
  return indexOf(queryClient.getQueryData<Tree>(treeQuery.queryKey) ?? NO_FILES);
}
