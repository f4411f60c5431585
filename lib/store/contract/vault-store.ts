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

/** The results of parsing a note. */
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

  /** Corrects a path's case and Unicode form to match the existing file or folders. New names stay as given. */
  spell(path: VaultPath): Promise<VaultPath>;
  find(path: VaultPath): Promise<FileEntry | undefined>;
  findFolder(path: VaultPath): Promise<VaultPath | undefined>;
  readNote(path: VaultPath): Promise<StoredNote | undefined>;

  /** Runs `work` under the write lock, and again if a file changed on disk before its commit. Nesting it throws. */
  write<T>(work: (writer: VaultWriter) => Promise<T>): Promise<T>;

  /** Throws while the folder is missing, unreadable or suddenly empty. */
  assertAvailable(): Promise<void>;
  /** Records the files of a missing or empty folder as deleted, and returns their number. */
  confirmEmpty(): Promise<number>;

  /**
   * Waits for the index to catch up with the folder, and returns whether it has. `briefly` gives up after
   * seconds.
   */
  indexed(patience: 'briefly' | 'until done'): Promise<boolean>;
  health(scope: Scope): Promise<IndexHealth>;
  /** The first 100 notes that are over the size limit, whose links are therefore unknown. */
  oversizedNotes(scope: Scope): Promise<string[]>;
  rebuild(controls?: TaskControls): Promise<void>;
  /** Deletes history and activity past their retention periods. An open vault also does this on a timer. */
  prune(now: number): Promise<void>;
  /** Permanently erases a file's versions (all, or those in a range), except the current one. */
  purge(fileId: number, versions?: VersionRange): Promise<void>;
  /** The bytes that the vault may still grow by. */
  freeBytes(): Promise<number>;
  close(): Promise<void>;
}
