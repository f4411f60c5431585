import { foldName } from '../../markdown/paths';
import type { StoredProposal } from '../../store/proposal-types';
import type { FileEntry } from '../../store/types';
import { mergeFile } from '../core/merge-notes';
import type { Context } from '../core/operation';

/** A proposed write, carried over to the file's bytes as they are. */
export async function applyProposal(
  { vault, limits }: Context,
  { path, baseHash, hash = '' }: StoredProposal,
  current: Uint8Array | undefined,
): Promise<{ bytes: Uint8Array; conflict?: string }> {
  const wanted = (await vault.history.content(hash)) as Uint8Array;
  const base = baseHash === undefined ? undefined : await vault.history.content(baseHash);
  if (!current)
    return {
      bytes: wanted,
      conflict: base && `"${path}" does not exist: it was deleted, or its creation is still waiting.`,
    };
  if (!base) {
    const isSame = Buffer.compare(current, wanted) === 0;
    return {
      bytes: wanted,
      conflict: isSame ? undefined : `"${path}" was created by someone else meanwhile.`,
    };
  }
  const { bytes, isClean } = mergeFile(path, { base, current, wanted }, limits);
  return {
    bytes,
    conflict: isClean ? undefined : `"${path}" has changed in the same place since this was proposed.`,
  };
}

/** A note as it would be with the caller's own waiting edits, so that a further one builds on them. */
export async function withOwnProposals(
  context: Context,
  path: string,
  file: FileEntry | undefined,
  current: Uint8Array | undefined,
): Promise<Uint8Array | undefined> {
  const { vault, caller, limits } = context;
  const own = await vault.proposals.list(
    { status: 'pending', actorId: caller.actor.id },
    { limit: limits.pendingProposals },
  );
  let stacked = current;
  for (const { row } of own) {
    const isHere =
      file && row.fileId !== undefined ? row.fileId === file.id : foldName(row.path) === foldName(path);
    if (row.kind !== 'write' || !isHere) continue;
    const { bytes, conflict } = await applyProposal(context, row, stacked);
    if (!conflict) stacked = bytes;
  }
  return stacked;
}
