import type { RevisionAction } from '../../shapes/notes';
import type { Actor, FileEntry, Keyed, Slice } from './common-types';
import type { VaultPath } from './vault-path';

export type { RevisionAction };

/** A file's path and content at one point in its history. */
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
  /**
   * The state before this revision; absent if the file did not exist. Consecutive autosaves are folded into one
   * revision, whose `before` is the state before the first of them.
   */
  before?: FileState;
  /** Whether it was reverted by an undo that has not itself been undone. */
  isUndone: boolean;
}

export type RevisionKey = Pick<Revision, 'fileId' | 'version'>;

/** A folder's creation (only `to`), removal (only `from`) or move (both). */
export interface FolderAct {
  from?: VaultPath;
  to?: VaultPath;
}

/** One commit by one actor, which may touch many files. */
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

/** A file's creation, move, deletion or restoration. A creation has no `from`, and a deletion no `to`. */
export interface Placement extends Pick<StoredChange, 'actorId' | 'call'> {
  fileId: number;
  changeId: number;
  from?: VaultPath;
  to?: VaultPath;
  /** The file's current path. Absent if it is deleted. */
  now?: VaultPath;
}

export type KnownFile = FileEntry & { isDeleted: boolean };

/** A deletion whose content can be restored. */
export interface TrashEntry extends Revision {
  id: number;
  before: FileState;
  /** Whether a later file, such as one created at the same path, has continued this file's history. */
  isSuperseded: boolean;
  /** The version of this file's previous deletion that is still in the trash, or 0. */
  previousDeletion: number;
}

export interface VaultHistory {
  /** The id of the file at a path, or else of the one last deleted there, even if that is now at another path. */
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
  /** The path of an existing file with this content. */
  pathHolding(hash: string): Promise<VaultPath | undefined>;
  isEmpty(): Promise<boolean>;

  change(id: number): Promise<StoredChange | undefined>;
  /** Oldest first. */
  changesOf(run: string): Promise<StoredChange[]>;
  /** The changes that created, moved or removed a folder at or after `time`, oldest first. */
  folderChangesSince(time: number): Promise<StoredChange[]>;
  /** Whether any later change moved a file or restored a deleted one, which may have put it at another path. */
  hasMovesAfter(changeId: number): Promise<boolean>;
  /** Oldest first. */
  placementsAfter(changeId: number): Promise<Placement[]>;
  revisionsOf(changeId: number): Promise<Revision[]>;
  tally(run: string): Promise<{ changes: number; destroyed: number }>;
  /** Whether the run changed files and all its revisions have been undone. */
  isUndone(run: string): Promise<boolean>;
  runsThatChanged(fileId: number): Promise<string[]>;
  /**
   * The deletions that can be restored, newest first. The slice's scope is not applied: only the owner lists the
   * trash.
   */
  trash(slice: Slice): Promise<Keyed<TrashEntry>[]>;
  /** One file's entries in the trash, newest first. */
  trashOf(fileId: number): Promise<TrashEntry[]>;
  trashEntry(id: number): Promise<TrashEntry | undefined>;
}
