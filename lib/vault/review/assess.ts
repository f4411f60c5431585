import { isOwner } from '../../access/caller';
import { TephraError } from '../../errors';
import { folderOf } from '../../markdown/paths';
import type { Warning } from '../../shapes/notes';
import type { FileEntry } from '../../store/contract/common-types';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultWriter } from '../../store/contract/writer-types';
import { BULKY_BYTES } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import { followFolders } from '../core/renamed-folders';
import { isOwnEarlier } from '../relink/relink-proposal';
import { applyProposal } from './apply-proposal';
import { readListing } from './hold';
import { isAtOrBelow } from './proposed-layout';

/** A file with more versions since a proposal than this counts as changed. */
const MOST_REVISIONS = 2000;

/** What accepting a proposal would do to the vault as it is now. */
export interface Assessment {
  /** Where its file is by now. */
  path: VaultPath;
  newPath?: VaultPath;
  file?: FileEntry;
  current?: Uint8Array;
  wanted?: Uint8Array;
  conflict?: string;
  /** The conflict cannot be overridden with `force`. */
  isBlocked?: boolean;
  warnings?: Warning[];
}

export async function requireProposal({ vault, caller }: Context, id: string): Promise<StoredProposal> {
  const proposal = await vault.proposals.get(id);
  if (proposal && (isOwner(caller) || proposal.actor.id === caller.actor.id)) return proposal;
  throw new TephraError(
    'not_found',
    'There is no such proposal. Pass the proposal_id that a change returned.',
  );
}

/**
 * Whether a file is unchanged since the proposal, apart from the agent's own earlier proposals and links
 * rewritten by moves.
 */
async function isAsSeen(
  { vault: { history } }: Context,
  proposal: StoredProposal,
  file: FileEntry,
  seenHash: string | undefined,
): Promise<boolean> {
  if (file.hash === seenHash) return true;
  const rewrites = new Set((await history.linkRewritesAfter(file.id, 0)).map(({ version }) => version));
  for (const { row } of await history.revisions(file.id, { scope: [], limit: MOST_REVISIONS })) {
    const change = row.changeId > proposal.lastChange ? await history.change(row.changeId) : undefined;
    if (!change) return false;
    const isOwn = isOwnEarlier(proposal, change);
    const keepsText = seenHash !== undefined && (row.action === 'move' || rewrites.has(row.version));
    if (!isOwn && !keepsText) return false;
    if (!row.before || row.before.hash === seenHash) return true;
  }
  return false;
}

/**
 * Detects a proposal from an earlier release, which stored a fresh note at a path vacated by its own run as an
 * edit of the moved file.
 */
async function isWriteAfterOwnMove({ vault }: Context, proposal: StoredProposal): Promise<boolean> {
  const { folders, kind, fileId, path, run, call, lastChange } = proposal;
  if (folders || kind !== 'write' || !run || !call) return false;
  const hasLeft = (await vault.history.placementsAfter(lastChange)).some(
    (move) => move.fileId === fileId && move.from === path && move.to && isOwnEarlier(proposal, move),
  );
  const [entry] = hasLeft ? await vault.activity.calls(run, { after: [call - 1], limit: 1 }) : [];
  return hasLeft && entry?.row.tool !== 'edit_note';
}

/** Whether an earlier proposal by the same token, still pending, moves a file away. */
async function awaitsMove(
  { vault, limits }: Context,
  proposal: StoredProposal,
  file: FileEntry,
): Promise<boolean> {
  const filter = { status: 'pending', actorId: proposal.actor.id } as const;
  return (await vault.proposals.list(filter, { limit: limits.pendingProposals })).some(
    ({ row: { position, kind, fileId, path } }) =>
      position < proposal.position &&
      kind === 'move' &&
      (fileId ? fileId === file.id : isAtOrBelow(file.path, path)),
  );
}

export async function assess(
  context: Context,
  writer: VaultWriter,
  stored: StoredProposal,
): Promise<Assessment> {
  const { vault } = context;
  const proposal = (await isWriteAfterOwnMove(context, stored))
    ? { ...stored, fileId: undefined, baseHash: undefined }
    : stored;
  const { kind, fileId, madeBy, baseHash } = proposal;
  const known = fileId === undefined ? undefined : await vault.history.file(fileId);
  // The proposal's paths already reflect the folders that its own run moved before it, so follow only other
  // moves.
  const follow = (given: VaultPath): Promise<VaultPath> =>
    followFolders(context, given, async () =>
      (await vault.history.folderChangesSince(proposal.at)).filter(
        (change) => change.id > proposal.lastChange && !isOwnEarlier(proposal, change),
      ),
    );
  const isFolder = kind === 'delete_folder' || (kind === 'move' && !known && !madeBy);
  const place =
    known?.path ??
    (isFolder
      ? (folderOf(await follow(`${proposal.path}/any` as VaultPath)) as VaultPath)
      : await follow(proposal.path));
  const found = await writer.find(place);
  // The path may now hold a different file, if the original was deleted or never created.
  const isOther = found !== undefined && (known ? found.id !== known.id : madeBy !== undefined);
  const file = isOther && kind !== 'write' ? undefined : found;
  const path = file?.path ?? (await vault.spell(place));
  if (madeBy && !known && kind !== 'write')
    return { path, conflict: `"${path}" does not exist: its creation is still waiting, or was rejected.` };

  if (kind === 'delete_folder') {
    const seen = await readListing(context, proposal);
    let hasChanged = false;
    for (const inside of (await vault.findFolder(path)) ? (await writer.contentsOf(path)).files : []) {
      const seenHash = seen.get(proposal.path + inside.path.slice(path.length));
      hasChanged ||= !(await isAsSeen(context, proposal, inside, seenHash));
    }
    return {
      path,
      conflict: hasChanged ? `What is in "${path}" has changed since this was proposed.` : undefined,
    };
  }
  if (kind === 'move' || kind === 'create_folder') {
    const newPath = proposal.newPath && (await follow(proposal.newPath));
    return { path, newPath, file, conflict: known && !file ? `"${path}" has been deleted.` : undefined };
  }

  context.restartOnWorkerIf((file?.size ?? 0) > BULKY_BYTES);
  const current = file && (await writer.bytesOf(file));
  if (kind === 'delete') {
    const hasChanged = file !== undefined && !(await isAsSeen(context, proposal, file, baseHash));
    return {
      path,
      file,
      current,
      conflict: hasChanged ? `"${path}" has changed since its deletion was proposed.` : undefined,
    };
  }
  const { bytes, warnings, conflict } = await applyProposal(context, proposal, path, current);
  context.restartOnWorkerIf(bytes.length > BULKY_BYTES);
  const assessment = { path, file, current, wanted: bytes, warnings };
  if (file && !known && (await awaitsMove(context, proposal, file))) {
    const message = `The file now at "${path}" is to be moved first. Accept or reject that move before this.`;
    return { ...assessment, conflict: message, isBlocked: true };
  }
  return {
    ...assessment,
    conflict: isOther ? `"${path}" is no longer the file that this was proposed for.` : conflict,
  };
}
