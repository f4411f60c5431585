import type { LinkableFile } from '../../markdown/resolve-link';
import type { Query } from '../../markdown/search/query';
import type { Graph, Mentions, SearchResults, Tree } from '../../shapes/finding';
import type { PropertyNames, PropertyValues } from '../../shapes/properties';
import type { Exclusion, FileEntry, Keyed, Scope, Slice } from './common-types';
import type { VaultPath } from './vault-path';

export interface PatternMatches {
  paths: string[];
  /** The patterns that hit the time limit. They are not tried on further paths. */
  tooCostly: string[];
}

export type NoteOrder = 'path' | 'title' | 'modified' | 'created';

export interface ListedNote {
  path: string;
  title: string;
  version: number;
  updated: number;
}

export interface ListedFile {
  path: string;
  size: number;
  version: number;
  updated: number;
}

export interface Backlink {
  path: string;
  title: string;
  context: string;
}

export interface LinkRow {
  source: string;
  text: string;
  target?: string;
}

export type SearchHit = SearchResults['results'][number];

export type Mention = Mentions['mentions'][number];

export type PropertyUse = PropertyNames['properties'][number];

export type ValueUse = PropertyValues['values'][number];

/** Queries on files, tags and text. */
export interface VaultIndex {
  notes(
    filter: { folder?: string; tag?: string; order: NoteOrder },
    slice: Slice,
  ): Promise<Keyed<ListedNote>[]>;
  attachments(folder: string | undefined, slice: Slice): Promise<Keyed<ListedFile>[]>;
  tags(slice: Slice): Promise<Keyed<{ tag: string; count: number }>[]>;
  properties(slice: Slice): Promise<Keyed<PropertyUse>[]>;
  /** The texts that a property holds, alone or in a list. */
  propertyValues(name: string, slice: Slice): Promise<Keyed<ValueUse>[]>;
  canvases(): Promise<VaultPath[]>;
  tree(scope: Scope): Promise<Tree>;
  paths(scope: Scope): Promise<string[]>;
  /** The files whose paths match one of these regular expressions, ignoring case. */
  matching(patterns: readonly string[]): Promise<PatternMatches>;
  /** Takes plain words, or a parsed query with operators. */
  search(query: string | Query, slice: Slice): Promise<Keyed<SearchHit>[]>;
  /** The places where other notes mention a file's name without linking to it. */
  mentions(file: FileEntry, slice: Slice): Promise<Keyed<Mention>[]>;
}

/** Queries on links. A link whose target is outside the scope counts as unresolved. */
export interface LinkGraph {
  backlinks(file: FileEntry, slice: Slice): Promise<Keyed<Backlink>[]>;
  linksFrom(file: FileEntry, slice: Slice): Promise<Keyed<LinkRow>[]>;
  unresolved(slice: Slice): Promise<Keyed<LinkRow>[]>;
  graph(scope: Scope, excluded?: Exclusion): Promise<Graph>;
  /** The notes with a link that has one of these lookup keys (see `linkKeys`). */
  sourcesFor(keys: readonly string[]): Promise<VaultPath[]>;
  /** The files that have one of these lookup keys (see `fileKeys`). */
  filesFor(keys: readonly string[]): Promise<LinkableFile[]>;
}
