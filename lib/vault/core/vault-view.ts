import type { FileEntry, VaultStore, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';

/** The vault as a change sees it under the write lock. For a change that must wait, that includes those before it. */
export interface VaultView extends VaultWriter, Pick<VaultStore, 'spell' | 'findFolder'> {
  /** False for a file that a waiting change of the caller's makes, edits or moves. */
  isStored(file: FileEntry): boolean;
  /** The file that reads still show at a path, though a waiting move of the caller's takes it elsewhere. */
  followOwnMove(path: VaultPath): Promise<FileEntry | undefined>;
}

export function storedView(vault: VaultStore, writer: VaultWriter): VaultView {
  return {
    ...writer,
    spell: (path) => vault.spell(path),
    findFolder: (path) => vault.findFolder(path),
    isStored: () => true,
    followOwnMove: async () => undefined,
  };
}
