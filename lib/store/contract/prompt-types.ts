import type { Actor, FileEntry, Scope } from './common-types';

export interface LabelledNote extends Pick<FileEntry, 'id' | 'path' | 'version' | 'hash' | 'size'> {
  title: string;
  metadata: Record<string, unknown>;
  labels: Map<string, number>;
  /** The total over all its versions. */
  uses: number;
}

export interface VersionUse {
  version: number;
  count: number;
  lastUsed: number;
}

/** Version labels and use counts of prompt notes. They survive moves and rebuilds. */
export interface VaultPrompts {
  /** The notes below a folder, in the order in which they were first recorded. */
  notesBelow(folder: string, scope: Scope): Promise<LabelledNote[]>;
  /** Points a label at a version, or removes it if `version` is undefined. Emits an update event for the note. */
  setLabel(
    file: Pick<FileEntry, 'id' | 'path' | 'version'>,
    label: string,
    version: number | undefined,
    actor: Actor,
  ): Promise<void>;
  countUse(fileId: number, version: number): Promise<void>;
  uses(fileId: number): Promise<VersionUse[]>;
}
