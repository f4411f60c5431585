import { ancestorsOf, foldName, isInside } from '../../markdown/paths';
import type { FileEntry } from '../../store/contract/common-types';
import type { ProposalDraft, StoredProposal } from '../../store/contract/proposal-types';
import type { VaultPath } from '../../store/contract/vault-path';

/** A file that waiting proposals name. */
export interface ProposedFile {
  /** Negative for a file that does not exist yet: minus the position of the proposal that creates it. */
  id: number;
  /** Where it is stored now. */
  storedAt?: VaultPath;
  /** Where the proposals leave it; absent if they delete it. */
  path?: VaultPath;
  writes: StoredProposal[];
}

/** A folder's move, or without `to` its deletion. */
interface FolderChange {
  from: VaultPath;
  to?: VaultPath;
}

export function identityOf({ id }: FileEntry): Pick<ProposalDraft, 'fileId' | 'madeBy'> {
  return id < 0 ? { madeBy: -id } : { fileId: id };
}

export function isAtOrBelow(path: string, folder: string): boolean {
  return isInside(`${foldName(path)}/`, foldName(folder));
}

function rebase(path: VaultPath, from: VaultPath, to: VaultPath): VaultPath {
  return [to, ...path.split('/').slice(from.split('/').length)].join('/') as VaultPath;
}

function forward(path: VaultPath | undefined, { from, to }: FolderChange): VaultPath | undefined {
  return path && isAtOrBelow(path, from) ? to && rebase(path, from, to) : path;
}

function backward(path: VaultPath | undefined, { from, to }: FolderChange): VaultPath | undefined {
  if (path && to && isAtOrBelow(path, to)) return rebase(path, to, from);
  return path && isAtOrBelow(path, from) ? undefined : path;
}

/** Where files and folders would be if some waiting proposals were accepted in order. */
export class ProposedLayout {
  readonly files = new Map<number, ProposedFile>();
  /** The folders that the proposals make or put something in. */
  folders = new Set<VaultPath>();
  /** Where the folders that they move are stored now. */
  readonly movedFolders: VaultPath[] = [];
  private readonly folderChanges: FolderChange[] = [];

  /** `storedAt` is where the proposal's file is now, if it exists. */
  add(proposal: StoredProposal, storedAt: VaultPath | undefined): void {
    const { kind, path, newPath, fileId, madeBy, position } = proposal;
    if (kind === 'create_folder') return this.addFolders([...ancestorsOf(path), path]);
    if (kind === 'delete_folder' || (kind === 'move' && fileId === undefined && madeBy === undefined))
      return this.changeFolder({ from: path, to: newPath });

    const id = fileId ?? -(madeBy ?? position);
    const file = this.files.get(id) ?? {
      id,
      storedAt,
      path: id === -position ? path : this.pathOf(storedAt),
      writes: [],
    };
    this.files.set(id, file);
    if (kind === 'write') file.writes.push(proposal);
    else file.path &&= newPath;
    if (file.path) this.addFolders(ancestorsOf(file.path));
  }

  fileAt(path: VaultPath): ProposedFile | undefined {
    const key = foldName(path);
    return [...this.files.values()].findLast((file) => file.path && foldName(file.path) === key);
  }

  folderAt(path: VaultPath): VaultPath | undefined {
    const key = foldName(path);
    return [...this.folders].find((folder) => foldName(folder) === key);
  }

  /** Where a stored path ends up after the proposed folder moves and deletions. */
  pathOf(stored: VaultPath | undefined): VaultPath | undefined {
    return this.folderChanges.reduce(forward, stored);
  }

  /** The reverse of `pathOf`. */
  originOf(path: VaultPath): VaultPath | undefined {
    return this.folderChanges.reduceRight(backward, path);
  }

  private changeFolder(change: FolderChange): void {
    const origin = change.to && this.originOf(change.from);
    if (origin) this.movedFolders.push(origin);
    this.folderChanges.push(change);
    for (const file of this.files.values()) file.path = forward(file.path, change);
    this.folders = new Set([...this.folders].flatMap((folder) => forward(folder, change) ?? []));
    if (change.to) this.addFolders([...ancestorsOf(change.to), change.to]);
  }

  private addFolders(folders: string[]): void {
    for (const folder of folders) this.folders.add(folder as VaultPath);
  }
}
