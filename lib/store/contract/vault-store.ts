import type { Readable } from 'node:stream';
import type { LinkableFile } from '../../markdown/resolve-link';
import type { Query } from '../../markdown/search/query';
import type { Graph, Mentions, SearchResults, Tree } from '../../shapes/finding';
import type { Warning } from '../../shapes/notes';
import type { HeldBy } from '../../shapes/review';
import type { IndexHealth, Progress, VaultEvent } from '../../shapes/vault';
import type { VaultActivity } from './activity-types';
import type { RevisionKey, VaultHistory } from './history-types';
import type { VaultPrompts } from './prompt-types';
import type { Decision, ProposalDraft, VaultProposals } from './proposal-types';
import type { VaultPath } from './vault-path';

export type { Revision, VaultHistory } from './history-types';

export interface Actor {
  kind: 'person' | 'token' | 'disk' | 'system';
  id: string;
  name: string;
}

/** Who makes a change and why. All of it is recorded in the change's own transaction. */
export interface Author {
  actor: Actor;
  reason?: string;
  run?: string;
  call?: number;
  /** It may share one entry in history with those just before it. */
  isAutosave?: boolean;
  /** How many files it deletes or mostly empties. */
  destroyed?: number;
  undoes?: readonly RevisionKey[];
  /** The proposal that it carries out. */
  accepts?: Pick<Decision, 'id' | 'edited' | 'comment'> & { path: VaultPath };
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

/** What reading a note's text yields. */
export interface NoteFacts {
  title: string;
  metadata: Record<string, unknown>;
  tags: string[];
  warnings: Warning[];
  bodyOffset: number;
}

export interface StoredNote extends NoteFacts {
  file: FileEntry;
  bytes: Uint8Array;
}

export type Step =
  /** `revives` is the id of a deleted file, whose history this continues. */
  | {
      type: 'write';
      path: VaultPath;
      bytes: Uint8Array;
      restores?: boolean;
      revives?: number;
      /** The deletion that this takes out of the trash, where another file has continued that history. */
      recovers?: RevisionKey;
      modified?: Date;
    }
  | { type: 'delete'; path: VaultPath }
  | { type: 'move'; from: VaultPath; to: VaultPath }
  /** A move in two halves, so that the steps between can use its old path or free its new one. */
  | { type: 'lift'; path: VaultPath }
  | { type: 'setDown'; from: VaultPath; to: VaultPath; bytes: Uint8Array }
  /** Moves the hidden files and links that are directly in a folder. */
  | { type: 'moveUnlisted'; from: VaultPath; to: VaultPath }
  | { type: 'moveFolder'; from: VaultPath; to: VaultPath }
  | { type: 'createFolder'; path: VaultPath }
  /** Leaves the folder in place if anything is still in it. */
  | { type: 'deleteFolder'; path: VaultPath };

/** The only way to change a vault. It exists while the vault's write lock is held. */
export interface VaultWriter {
  /** The file that a path means, after recording any change made to it on disk. */
  find(path: VaultPath): Promise<FileEntry | undefined>;
  /** As `find`, for a path that it has been asked about, without a second look at the disk. */
  known(path: VaultPath): Promise<FileEntry | undefined>;
  bytesOf(file: FileEntry): Promise<Uint8Array>;
  /** Records what changed on disk below a folder, and lists what it then holds. May throw `NeedsWorker`. */
  contentsOf(folder: VaultPath): Promise<{ files: FileEntry[]; folders: VaultPath[] }>;
  /** Whether committing these on this thread would keep other tenants waiting. */
  isHeavy(steps: readonly Step[]): Promise<boolean>;
  /** Applies all steps or none, and gives each touched file's new version by its path. */
  commit(steps: readonly Step[], author: Author): Promise<Map<string, number>>;
  /** Stores changes for review in place of making them, and gives their ids. */
  propose(drafts: readonly ProposalDraft[], author: Author, heldBy: HeldBy): Promise<string[]>;
  /** Settles a proposal without changing a file. */
  decide(decision: Decision): Promise<void>;
  /** Writes a file that is kept but neither listed nor versioned. */
  writeHidden(path: VaultPath, bytes: Uint8Array): Promise<void>;
}

/** The folders that a query may see. Empty means the whole vault. */
export type Scope = readonly string[];

/** Where a row stands in its list's order. Paging by it stays right while the vault changes. */
export type SortKey = readonly (string | number)[];
export type Keyed<Row> = { row: Row; key: SortKey };

/** Files that a query leaves out, though the caller may read them. */
export interface Exclusion {
  /** The folded starts of paths. */
  prefixes: readonly string[];
  paths: readonly string[];
}

export interface PatternMatches {
  paths: string[];
  /** The patterns that ran out of time, and so match nothing more. */
  tooCostly: string[];
}

export interface Slice {
  scope: Scope;
  /** Heeded by search, mentions and tags. */
  excluded?: Exclusion;
  after?: SortKey;
  limit: number;
  /** The last row only shows that more remain, so what is costly about it may be left empty. */
  probesEnd?: boolean;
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

/** Questions answered from the index. */
export interface VaultIndex {
  notes(
    filter: { folder?: string; tag?: string; order: NoteOrder },
    slice: Slice,
  ): Promise<Keyed<ListedNote>[]>;
  attachments(folder: string | undefined, slice: Slice): Promise<Keyed<ListedFile>[]>;
  tags(slice: Slice): Promise<Keyed<{ tag: string; count: number }>[]>;
  canvases(): Promise<VaultPath[]>;
  tree(scope: Scope): Promise<Tree>;
  paths(scope: Scope): Promise<string[]>;
  /** The files whose paths match one of these regular expressions, ignoring case. */
  matching(patterns: readonly string[]): Promise<PatternMatches>;
  /** Takes plain words, or a parsed query with operators. */
  search(query: string | Query, slice: Slice): Promise<Keyed<SearchHit>[]>;
  /** Where other notes name a file without linking to it. */
  mentions(file: FileEntry, slice: Slice): Promise<Keyed<Mention>[]>;
}

/** Questions about who links to whom. A target outside the scope counts as unresolved. */
export interface LinkGraph {
  backlinks(file: FileEntry, slice: Slice): Promise<Keyed<Backlink>[]>;
  linksFrom(file: FileEntry, slice: Slice): Promise<Keyed<LinkRow>[]>;
  unresolved(slice: Slice): Promise<Keyed<LinkRow>[]>;
  graph(scope: Scope, excluded?: Exclusion): Promise<Graph>;
  /** The notes with a link that could resolve to a file with one of these keys. */
  sourcesFor(keys: readonly string[]): Promise<VaultPath[]>;
  /** The files that have one of these keys. */
  filesFor(keys: readonly string[]): Promise<LinkableFile[]>;
}

export interface NumberedEvent {
  id: number;
  event: VaultEvent;
}

export interface VaultEvents {
  /** Delivers every event after the id `after`, from any process, until the returned function is called. */
  subscribe(
    listener: (event: NumberedEvent) => void,
    after?: number,
  ): Promise<{ last: number; stop(): void }>;
}

export interface TaskControls {
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface ByteRange {
  start: number;
  /** Inclusive. */
  end: number;
}

export interface RawFile {
  path: VaultPath;
  size: number;
  modified: Date;
  mode: number;
}

/** All of a vault's files between two changes. */
export interface RawListing {
  files: RawFile[];
  folders: string[];
  /** A listed file, even if it has since been moved, replaced or deleted. Nothing if no copy of it is left. */
  open(path: VaultPath): Promise<Readable | undefined>;
}

/** The versions above `after`, up to and including `through`. */
export interface VersionRange {
  after: number;
  through: number;
}

/** Files as they lie in the folder, hidden ones included. */
export interface RawFiles {
  /** Outside the folder. A `.tephra-UUID.tmp` that a crash leaves here is removed. */
  readonly temporaryDir: string;
  list(): Promise<RawListing>;
  /** Whether the folder is there, and holds nothing. */
  isEmpty(): Promise<boolean>;
  read(path: VaultPath, maxBytes: number): Promise<Uint8Array | undefined>;
  /** Whether anything is at a path, or a symbolic link stands for a folder above it. */
  isInTheWay(path: VaultPath): Promise<boolean>;
  stream(path: VaultPath, range?: ByteRange): Promise<Readable>;
}

export interface VaultStore {
  readonly index: VaultIndex;
  readonly links: LinkGraph;
  readonly history: VaultHistory;
  readonly proposals: VaultProposals;
  readonly activity: VaultActivity;
  readonly events: VaultEvents;
  readonly raw: RawFiles;
  readonly prompts: VaultPrompts;

  /** How the vault spells a path: that of the file or the folders it means, else as given. */
  spell(path: VaultPath): Promise<VaultPath>;
  find(path: VaultPath): Promise<FileEntry | undefined>;
  findFolder(path: VaultPath): Promise<VaultPath | undefined>;
  readNote(path: VaultPath): Promise<StoredNote | undefined>;

  /** Runs `work` under the write lock, and again if a file changed on disk before its commit. Nesting it throws. */
  write<T>(work: (writer: VaultWriter) => Promise<T>): Promise<T>;

  /** Throws while the folder is missing, unreadable or suddenly empty. */
  assertAvailable(): Promise<void>;
  /** Records the files of a missing or empty folder as deleted, and tells how many they were. */
  confirmEmpty(): Promise<number>;

  /** Waits until the index has caught up with the folder, or briefly; tells whether it has. */
  indexed(patience: 'briefly' | 'until done'): Promise<boolean>;
  health(scope: Scope): Promise<IndexHealth>;
  /** The first 100 notes that are over the size limit, whose links are therefore unknown. */
  oversizedNotes(scope: Scope): Promise<string[]>;
  rebuild(controls?: TaskControls): Promise<void>;
  /** Drops what is past its retention. An open vault also does this by itself. */
  prune(now: number): Promise<void>;
  /** Erases every version of a file, or those in a range, but the current one. */
  purge(fileId: number, versions?: VersionRange): Promise<void>;
  /** The bytes that the vault may still grow by. */
  freeBytes(): Promise<number>;
  close(): Promise<void>;
}
