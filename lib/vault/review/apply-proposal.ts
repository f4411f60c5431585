import { isNotePath } from '../../markdown/paths';
import type { Warning } from '../../shapes/notes';
import type { StoredProposal } from '../../store/contract/proposal-types';
import { isHeavyNote } from '../../workers/thresholds';
import { mergeFile, sameBytes } from '../core/merge-notes';
import type { Context } from '../core/operation';
import { relinkProposal } from '../relink/relink-proposal';

/** Merges a proposed write into the current bytes of the file at `path`. */
export async function applyProposal(
  context: Context,
  proposal: StoredProposal,
  path: string,
  current: Uint8Array | undefined,
): Promise<{ bytes: Uint8Array; warnings: Warning[]; conflict?: string }> {
  const { vault, limits } = context;
  const { baseHash, hash = '' } = proposal;
  const { base, wanted, warnings } = await relinkProposal(context, proposal, path, {
    base: baseHash === undefined ? undefined : await vault.history.content(baseHash),
    wanted: (await vault.history.content(hash)) as Uint8Array,
    current,
  });
  if (isNotePath(path)) context.restartOnWorkerIf([wanted, current ?? ''].some(isHeavyNote));
  const whole = { bytes: wanted, warnings };
  if (!current)
    return {
      ...whole,
      conflict: base && `"${path}" does not exist: it was deleted, or its creation is still waiting.`,
    };
  if (!base)
    return {
      ...whole,
      conflict: sameBytes(current, wanted)
        ? undefined
        : `Another file is at "${path}", where this makes a new one.`,
    };
  const { bytes, isClean } = mergeFile(path, { base, current, wanted }, limits);
  return {
    bytes,
    warnings,
    conflict: isClean ? undefined : `"${path}" has changed in the same place since this was proposed.`,
  };
}
