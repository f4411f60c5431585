import { isTephraError } from '../../errors';
import type { StoredProposal } from '../../store/contract/proposal-types';
import type { VaultWriter } from '../../store/contract/writer-types';
import type { Context } from '../core/operation';
import { assess } from './assess';
import { isAtOrBelow } from './proposed-layout';

/**
 * The writes of a run that will conflict, as far as that is certain before any of it is accepted: those
 * that build on no earlier proposal of the run.
 */
export async function foreseeConflicts(
  context: Context,
  writer: VaultWriter,
  run: readonly StoredProposal[],
): Promise<StoredProposal[]> {
  const conflicting = [];
  const [touched, vacated] = [new Set<number | undefined>(), new Set<string>()];
  for (const proposal of run) {
    const { kind, fileId, madeBy, path, baseHash } = proposal;
    const isIndependent =
      fileId === undefined
        ? madeBy === undefined && ![...vacated].some((earlier) => isAtOrBelow(path, earlier))
        : !touched.has(fileId);
    touched.add(fileId);
    if (kind !== 'write' && kind !== 'create_folder') vacated.add(path);
    if (kind !== 'write' || !isIndependent) continue;
    try {
      const stored = fileId === undefined ? undefined : await context.vault.history.file(fileId);
      // This spares the merge for a file that nobody has changed.
      if (stored && !stored.isDeleted && (await writer.find(stored.path))?.hash === baseHash) continue;
      if ((await assess(context, writer, proposal)).conflict) conflicting.push(proposal);
    } catch (error) {
      if (!isTephraError(error)) throw error;
      conflicting.push(proposal);
    }
  }
  return conflicting;
}
