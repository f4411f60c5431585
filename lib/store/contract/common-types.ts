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

/** A row's position in its list's sort order. Paging by key stays correct while the vault changes. */
export type SortKey = readonly (string | number)[];

export type Keyed<Row> = { row: Row; key: SortKey };

export interface Slice {
  scope: Scope;
  /** Applies to search, mentions, tags and properties only. */
  excluded?: Exclusion;
  after?: SortKey;
  limit: number;
  /** The last row is fetched only to learn whether there is a next page, so its costly fields may be left empty. */
  probesEnd?: boolean;
}

export interface TaskControls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

/** Files that a query leaves out, though the caller may read them. */
export interface Exclusion {
  /** Path prefixes, folded with `foldName`. */
  prefixes: readonly string[];
  paths: readonly string[];
}
