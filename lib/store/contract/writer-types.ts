import type { HeldBy } from '../../shapes/review';
import type { Actor, FileEntry } from './common-types';
import type { RevisionKey } from './history-types';
import type { Decision, ProposalDraft } from './proposal-types';
import type { VaultPath } from './vault-path';

/** Who makes a change and why. All of it is recorded in the change's own transaction. */
export interface Author {
  actor: Actor;
  reason?: string;
  run?: string;
  call?: number;
  /** Consecutive autosaves may be folded into one entry in history. */
  isAutosave?: boolean;
  /** How many files it deletes or mostly empties. */
  destroyed?: number;
  undoes?: readonly RevisionKey[];
  /** The pending proposal that this change accepts. */
  accepts?: Pick<Decision, 'id' | 'edited' | 'comment'> & { path: VaultPath };
}

export type Step =
  /** `revives` is the id of a deleted file, whose history this continues. */
  | {
      type: 'write';
      path: VaultPath;
      bytes: Uint8Array;
      restores?: boolean;
      revives?: number;
      /** The trash entry that this write restores, when another file has since continued that file's history. */
      recovers?: RevisionKey;
      modified?: Date;
    }
  | { type: 'delete'; path: VaultPath }
  | { type: 'move'; from: VaultPath; to: VaultPath }
  /**
   * A move in two steps: `lift` removes the file, and `setDown` writes it at its new path with its history. The
   * steps between them can reuse the old path or free the new one.
   */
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
  /** Looks up a file, ignoring case, after recording any change made to it on disk. */
  find(path: VaultPath): Promise<FileEntry | undefined>;
  /** Looks up the record at an exact path without checking the disk. Call `find` for the path first. */
  known(path: VaultPath): Promise<FileEntry | undefined>;
  bytesOf(file: FileEntry): Promise<Uint8Array>;
  /** Records what changed on disk below a folder, and lists what it then holds. May throw `NeedsWorker`. */
  contentsOf(folder: VaultPath): Promise<{ files: FileEntry[]; folders: VaultPath[] }>;
  /** Whether committing these steps on this thread would block other tenants for too long. */
  isHeavy(steps: readonly Step[]): Promise<boolean>;
  /** Applies all steps or none. Returns each touched file's new version, by path. */
  commit(steps: readonly Step[], author: Author): Promise<Map<string, number>>;
  /** Stores changes as pending proposals without applying them, and returns their ids. */
  propose(drafts: readonly ProposalDraft[], author: Author, heldBy: HeldBy): Promise<string[]>;
  /** Records a decision on a pending proposal without changing any file. */
  decide(decision: Decision): Promise<void>;
  /** Writes a hidden file, which is neither indexed nor versioned. */
  writeHidden(path: VaultPath, bytes: Uint8Array): Promise<void>;
}
