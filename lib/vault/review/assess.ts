import { TephraError } from '../../errors';
import { BULKY_BYTES } from '../../store/content';
import type { StoredProposal } from '../../store/proposal-types';
import type { FileEntry, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';
import type { Context } from '../core/operation';
import { followFolders } from '../core/renamed-folders';
import { readListing } from './hold';
import { applyProposal } from './stack';

/** How a proposal stands against the vault as it is now. */
export interface Assessment {
  /** Where its file is by now. */
  path: VaultPath;
  newPath?: VaultPath;
  file?: FileEntry;
  current?: Uint8Array;
  wanted?: Uint8Array;
  conflict?: string;
}

export async function requireProposal({ vault, caller }: Context, id: string): Promise<StoredProposal> {
  const proposal = await vault.proposals.get(id);
  if (proposal && (caller.actor.kind === 'person' || proposal.actor.id === caller.actor.id)) return proposal;
  throw new TephraError(
    'not_found',
    'There is no such proposal. Pass the proposal_id that a change returned.',
  );
}

/** Whether a file is as the agent saw it, but for its own earlier proposals that have been accepted since. */
async function isAsSeen(
  { vault }: Context,
  proposal: StoredProposal,
  file: FileEntry,
  seenHash: string | undefined,
): Promise<boolean> {
  if (file.hash === seenHash) return true;
  for (let version = file.version; ; version -= 1) {
    const revision = await vault.history.revision(file.id, version);
    const call = revision && (await vault.history.change(revision.changeId))?.call;
    if (revision?.actor.id !== proposal.actor.id || !call || call >= (proposal.call ?? 0)) return false;
    if (revision.before?.hash === seenHash) return true;
  }
}

export async function assess(
  context: Context,
  writer: VaultWriter,
  proposal: StoredProposal,
): Promise<Assessment> {
  const { vault } = context;
  const { kind, fileId, baseHash } = proposal;
  const known = fileId === undefined ? undefined : await vault.history.file(fileId);
  const follow = (given: VaultPath): Promise<VaultPath> =>
    followFolders(context, given, async () =>
      (await vault.history.folderChangesSince(proposal.at)).filter(
        ({ actorName }) => actorName !== proposal.actor.name,
      ),
    );
  const place = known?.path ?? (await follow(proposal.path));
  const found = await writer.find(place);
  // Another file may have moved to where this one was deleted.
  const file = known && found?.id !== known.id && kind !== 'write' ? undefined : found;
  const path = file?.path ?? (await vault.spell(place));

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

  context.offloadIf((file?.size ?? 0) > BULKY_BYTES);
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
  const { bytes, conflict } = await applyProposal(context, { ...proposal, path }, current);
  context.offloadIf(bytes.length > BULKY_BYTES);
  return { path, file, current, wanted: bytes, conflict };
}
