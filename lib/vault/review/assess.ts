import { TephraError } from '../../errors';
import { BULKY_BYTES, hashOf } from '../../store/content';
import type { StoredProposal } from '../../store/proposal-types';
import type { FileEntry, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';
import type { Context } from '../core/operation';
import { listingOf } from './hold';
import { applyProposal } from './stack';

/** How a proposal stands against the vault as it is now. */
export interface Assessment {
  /** Where its file is by now. */
  path: VaultPath;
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

export async function assess(
  context: Context,
  writer: VaultWriter,
  proposal: StoredProposal,
): Promise<Assessment> {
  const { vault } = context;
  const { kind, fileId, baseHash } = proposal;
  const known = fileId === undefined ? undefined : await vault.history.file(fileId);
  const found = await writer.find(known?.path ?? proposal.path);
  // Another file may have moved to where this one was deleted.
  const file = known && found?.id !== known.id && kind !== 'write' ? undefined : found;
  const path = file?.path ?? (await vault.spell(known?.path ?? proposal.path));

  if (kind === 'delete_folder') {
    const files = (await vault.findFolder(path)) && (await writer.contentsOf(path)).files;
    const hasChanged = files !== undefined && hashOf(listingOf(files)) !== baseHash;
    return {
      path,
      conflict: hasChanged ? `What is in "${path}" has changed since this was proposed.` : undefined,
    };
  }
  if (kind === 'move' || kind === 'create_folder') {
    return { path, file, conflict: known && !file ? `"${path}" has been deleted.` : undefined };
  }

  context.offloadIf((file?.size ?? 0) > BULKY_BYTES);
  const current = file && (await writer.bytesOf(file));
  if (kind === 'delete') {
    const hasChanged = file !== undefined && file.hash !== baseHash;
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
