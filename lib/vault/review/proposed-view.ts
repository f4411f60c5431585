import { canReach } from '../../access/caller';
import { isNotePath, joinPath } from '../../markdown/paths';
import type { FileEntry } from '../../store/contract/common-types';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultWriter } from '../../store/contract/writer-types';
import { hashOf } from '../../store/vault/content';
import { isHeavy } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import type { VaultView } from '../core/vault-view';
import { applyProposal } from './apply-proposal';
import { isAtOrBelow, type ProposedFile, ProposedLayout } from './proposed-layout';

/**
 * The vault as it would be if a token's pending proposals were accepted, so that its next change can build on
 * them. Links are as stored, since a move rewrites them only when it is accepted.
 */
export async function proposedView(
  context: Context,
  writer: VaultWriter,
  proposals: readonly StoredProposal[],
): Promise<VaultView> {
  const { vault, caller } = context;
  const layout = new ProposedLayout();
  for (const proposal of proposals) {
    const known = proposal.fileId === undefined ? undefined : await vault.history.file(proposal.fileId);
    // The owner may since have moved the file out of the token's folders.
    layout.add(proposal, known && !known.isDeleted && canReach(caller, known.path) ? known.path : undefined);
  }
  /** The bytes of the files whose content is proposed, by their hash. */
  const contents = new Map<string, Uint8Array>();
  const unstored = new WeakSet<FileEntry>();
  const found = new Map<VaultPath, FileEntry | undefined>();

  function placed(file: FileEntry, path: VaultPath): FileEntry {
    if (path === file.path) return file;
    const moved = { ...file, path };
    unstored.add(moved);
    return moved;
  }

  async function entryOf({ id, storedAt, path, writes }: ProposedFile): Promise<FileEntry | undefined> {
    const stored = storedAt && (await writer.find(storedAt));
    if (!path || (id > 0 && !stored)) return undefined;
    if (writes.length === 0) return stored && placed(stored, path);

    context.restartOnWorkerIf(isHeavy((stored?.size ?? 0) * writes.length));
    let bytes = stored && (await writer.bytesOf(stored));
    for (const write of writes) {
      const applied = await applyProposal(context, write, write.path, bytes);
      if (!applied.conflict) bytes = applied.bytes;
    }
    if (!bytes) return undefined;
    const kind = isNotePath(path) ? 'note' : 'attachment';
    const file: FileEntry = {
      // Not version 0, which means that there is no file.
      ...(stored ?? { id, kind, version: 1, created: 0, updated: 0 }),
      path,
      hash: hashOf(bytes),
      size: bytes.length,
    };
    contents.set(file.hash, bytes);
    unstored.add(file);
    return file;
  }

  /** A stored file that no proposal names, at its path after the proposed folder moves. */
  function carriedAlong(file: FileEntry | undefined): FileEntry | undefined {
    const path = file && !layout.files.has(file.id) ? layout.pathOf(file.path) : undefined;
    return file && path && placed(file, path);
  }

  async function find(path: VaultPath): Promise<FileEntry | undefined> {
    if (found.has(path)) return found.get(path);
    const [proposed, origin] = [layout.fileAt(path), layout.originOf(path)];
    const file = proposed ? await entryOf(proposed) : carriedAlong(origin && (await writer.find(origin)));
    found.set(path, file);
    return file;
  }

  async function findFolder(path: VaultPath): Promise<VaultPath | undefined> {
    const origin = layout.originOf(path);
    return layout.pathOf(origin && (await vault.findFolder(origin))) ?? layout.folderAt(path);
  }

  return {
    ...writer,
    find,
    known: find,
    findFolder,
    isStored: (file) => !unstored.has(file),
    bytesOf: async (file) =>
      contents.get(file.hash) ??
      writer.bytesOf({ ...file, path: (await vault.history.file(file.id))?.path ?? file.path }),

    async spell(path) {
      let spelled = '' as VaultPath;
      for (const name of path.split('/')) {
        const given = joinPath(spelled, name) as VaultPath;
        spelled = (await findFolder(given)) ?? given;
      }
      return (await find(spelled))?.path ?? spelled;
    },

    async followOwnMove(path) {
      const stored = await writer.find(path);
      const proposed = stored && layout.files.get(stored.id);
      const file = proposed ? await entryOf(proposed) : carriedAlong(stored);
      if (!stored || !file) return undefined;
      found.set(stored.path, placed(file, stored.path));
      return found.get(stored.path);
    },

    async contentsOf(folder) {
      const isHere = (path: VaultPath | undefined): path is VaultPath => !!path && isAtOrBelow(path, folder);
      const files = new Map<number, FileEntry>();
      const folders = new Set([...layout.folders].filter(isHere));
      const roots = [
        layout.originOf(folder),
        ...layout.movedFolders.filter((from) => isHere(layout.pathOf(from))),
      ];
      for (const root of new Set(roots)) {
        const stored = root && (await vault.findFolder(root));
        if (!stored) continue;
        const inside = await writer.contentsOf(stored);
        for (const file of inside.files.map(carriedAlong))
          if (file && isHere(file.path)) files.set(file.id, file);
        for (const path of inside.folders.map((path) => layout.pathOf(path)))
          if (isHere(path)) folders.add(path);
      }
      for (const proposed of layout.files.values()) {
        const file = isHere(proposed.path) ? await entryOf(proposed) : undefined;
        if (file) files.set(file.id, file);
      }
      return { files: [...files.values()], folders: [...folders].sort() };
    },
  };
}
