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
  /** It may share one entry in history with those just before it. */
  isAutosave?: boolean;
  /** How many files it deletes or mostly empties. */
  destroyed?: number;
  undoes?: readonly RevisionKey[];
  /** The proposal that it carries out. */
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
