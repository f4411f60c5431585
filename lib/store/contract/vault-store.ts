import type { Warning } from '../../shapes/notes';
import type { IndexHealth } from '../../shapes/vault';
import type { VaultActivity } from './activity-types';
import type { FileEntry, Scope, TaskControls } from './common-types';
import type { VaultEvents } from './event-types';
import type { VaultHistory } from './history-types';
import type { LinkGraph, VaultIndex } from './index-types';
import type { VaultPrompts } from './prompt-types';
import type { VaultProposals } from './proposal-types';
import type { RawFiles } from './raw-file-types';
import type { VaultPath } from './vault-path';
import type { VaultWriter } from './writer-types';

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

/** The versions above `after`, up to and including `through`. */
export interface VersionRange {
  after: number;
  through: number;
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
