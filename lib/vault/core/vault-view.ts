import type { FileEntry } from '../../store/contract/common-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultStore } from '../../store/contract/vault-store';
import type { VaultWriter } from '../../store/contract/writer-types';

/**
 * The vault as a change sees it under the write lock. A change held for review also sees the agent's earlier
 * proposals.
 */
export interface VaultView extends VaultWriter, Pick<VaultStore, 'spell' | 'findFolder'> {
  /** False for a file that one of the caller's pending proposals creates, edits or moves. */
  isStored(file: FileEntry): boolean;
  /** The file that the caller's pending move takes away from a path. Reads still show it there. */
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
