import type { Progress } from '../../shapes/vault';
import type { VaultPath } from './vault-path';

export interface Actor {
  kind: 'person' | 'token' | 'disk' | 'system';
  id: string;
  name: string;
}

export interface FileEntry {
  id: number;
  path: VaultPath;
  kind: 'note' | 'attachment';
  version: number;
  hash: string;
  size: number;
  created: number;
  updated: number;
}

/** The folders that a query may see. Empty means the whole vault. */
export type Scope = readonly string[];

/** Where a row stands in its list's order. Paging by it stays right while the vault changes. */
export type SortKey = readonly (string | number)[];

export type Keyed<Row> = { row: Row; key: SortKey };

export interface Slice {
  scope: Scope;
  /** Heeded by search, mentions and tags. */
  excluded?: Exclusion;
  after?: SortKey;
  limit: number;
  /** The last row only shows that more remain, so what is costly about it may be left empty. */
  probesEnd?: boolean;
}

export interface TaskControls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Files that a query leaves out, though the caller may read them. */
export interface Exclusion {
  /** The folded starts of paths. */
  prefixes: readonly string[];
  paths: readonly string[];
}
