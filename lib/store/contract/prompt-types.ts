import type { Actor, FileEntry, Scope } from './common-types';

export interface LabelledNote extends Pick<FileEntry, 'id' | 'path' | 'version' | 'hash' | 'size'> {
  title: string;
  metadata: Record<string, unknown>;
  labels: Map<string, number>;
  /** Of all its versions together. */
  uses: number;
}

export interface VersionUse {
  version: number;
  count: number;
  lastUsed: number;
}

/** What a vault keeps about notes that serve as prompts. It follows a note through moves and rebuilds. */
export interface VaultPrompts {
  /** In the order in which the vault first saw them. */
  notesBelow(folder: string, scope: Scope): Promise<LabelledNote[]>;
  /** Without a version, removes the label. Either way it is announced as an update to the note. */
  setLabel(
    file: Pick<FileEntry, 'id' | 'path' | 'version'>,
    label: string,
    version: number | undefined,
    actor: Actor,
  ): Promise<void>;
  countUse(fileId: number, version: number): Promise<void>;
  uses(fileId: number): Promise<VersionUse[]>;
}
