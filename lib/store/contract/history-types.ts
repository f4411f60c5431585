import type { RevisionAction } from '../../shapes/notes';
import type { Actor, FileEntry, Keyed, Slice } from './common-types';
import type { VaultPath } from './vault-path';

export type { RevisionAction };

/** A file at one time. */
export interface FileState {
  path: VaultPath;
  hash: string;
}

export interface Revision {
  fileId: number;
  version: number;
  changeId: number;
  at: number;
  actor: Actor;
  reason?: string;
  run?: string;
  action: RevisionAction;
  path: VaultPath;
  /** Absent for a deletion. */
  hash?: string;
  /** Absent where the file did not exist. For folded autosaves, the file before the first. */
  before?: FileState;
  /** An undo took it back, and has not itself been undone. */
  isUndone: boolean;
}

export type RevisionKey = Pick<Revision, 'fileId' | 'version'>;

/** A folder made has only `to`, and one removed only `from`. */
export interface FolderAct {
  from?: VaultPath;
  to?: VaultPath;
}

/** One act by one actor, which may touch many files. */
export interface StoredChange {
  id: number;
  at: number;
  actorId: string;
  actorName: string;
  reason?: string;
  call?: number;
  isUndo: boolean;
  folders: FolderAct[];
}

/** A file's creation, move, deletion or return. A path is absent where the file does not exist. */
export interface Placement extends Pick<StoredChange, 'actorId' | 'call'> {
  fileId: number;
  changeId: number;
  from?: VaultPath;
  to?: VaultPath;
  /** Where the file is today. */
  now?: VaultPath;
}

export type KnownFile = FileEntry & { isDeleted: boolean };

/** A deletion whose content can be brought back. */
export interface TrashEntry extends Revision {
  id: number;
  before: FileState;
  /** A file made at its path since then has continued its history. */
  isSuperseded: boolean;
  /** The version of the same history's deletion before it in the trash, or 0. */
  previousDeletion: number;
}

export interface VaultHistory {
  /** The file at a path or, failing that, the one last deleted there, even if its history went on elsewhere. */
  fileId(path: VaultPath): Promise<number | undefined>;
  file(id: number): Promise<KnownFile | undefined>;
  /** Newest first, without folded autosaves, and only those made while the file was within the scope. */
  revisions(fileId: number, slice: Slice): Promise<Keyed<Revision>[]>;
  revision(fileId: number, version: number): Promise<Revision | undefined>;
  nextRevision(fileId: number, version: number): Promise<Revision | undefined>;
  /** The file's first revision in or after a change. */
  firstSince(fileId: number, changeId: number): Promise<Revision | undefined>;
  firstInRun(fileId: number, run: string): Promise<Revision | undefined>;
  /** The file's later revisions in which a move rewrote its links, oldest first. */
  linkRewritesAfter(fileId: number, version: number): Promise<Revision[]>;
  content(hash: string): Promise<Uint8Array | undefined>;
  /** Where a file with this content now is. */
  pathHolding(hash: string): Promise<VaultPath | undefined>;
  isEmpty(): Promise<boolean>;

  change(id: number): Promise<StoredChange | undefined>;
  /** Oldest first. */
  changesOf(run: string): Promise<StoredChange[]>;
  /** Those that made, moved or removed a folder at or after a time, oldest first. */
  folderChangesSince(time: number): Promise<StoredChange[]>;
  /** Whether any file came to another path after a change. */
  hasMovesAfter(changeId: number): Promise<boolean>;
  /** Oldest first. */
  placementsAfter(changeId: number): Promise<Placement[]>;
  revisionsOf(changeId: number): Promise<Revision[]>;
  tally(run: string): Promise<{ changes: number; destroyed: number }>;
  /** Whether the run changed files, and all of that is undone. */
  isUndone(run: string): Promise<boolean>;
  runsThatChanged(fileId: number): Promise<string[]>;
  /** The deletions of files that can be brought back, newest first. */
  trash(slice: Slice): Promise<Keyed<TrashEntry>[]>;
  /** Those in one file's history, newest first. */
  trashOf(fileId: number): Promise<TrashEntry[]>;
  trashEntry(id: number): Promise<TrashEntry | undefined>;
}
