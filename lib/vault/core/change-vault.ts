import { isTephraError, TephraError } from '../../errors';
import { folderOf, foldName, withoutNoteExtension } from '../../markdown/paths';
import type { StoredProposal } from '../../store/proposal-types';
import { isAtOrBelow } from '../review/proposed-layout';
import { proposedView } from '../review/proposed-view';
import type { Context } from './operation';
import { assertOutsidePackages } from './packages';
import { storedView, type VaultView } from './vault-view';

/** Whether a proposal concerns a path as a caller gave it, a folder above it or something below it. */
function concerns({ kind, path, newPath }: StoredProposal, given: string): boolean {
  const asked = given.replace(/^\.\/|\/$/g, '');
  return [path, newPath ?? path].some(
    (proposed) =>
      foldName(withoutNoteExtension(proposed)) === foldName(withoutNoteExtension(asked)) ||
      isAtOrBelow(proposed, asked) ||
      (kind !== 'create_folder' && isAtOrBelow(asked, proposed)),
  );
}

/** How a move rewrites links depends on which names exist by then. */
function addsName({ kind, baseHash }: StoredProposal): boolean {
  return kind === 'move' || (kind === 'write' && baseHash === undefined);
}

/** A change that must wait builds on all of its token's. Any other minds only those of its own run. */
async function ownWaiting({ vault, caller, author, review, limits }: Context): Promise<StoredProposal[]> {
  if (!review) return [];
  const filter = {
    status: 'pending',
    actorId: caller.actor.id,
    run: review.heldBy ? undefined : author.run,
  } as const;
  return (await vault.proposals.list(filter, { limit: limits.pendingProposals })).map(({ row }) => row);
}

/**
 * Runs a change to `paths` under the write lock. If an earlier change of the agent's to one of them is
 * waiting for review, this one builds on it and waits too, so that accepting both equals making both.
 */
export function changeVault<T>(
  context: Context,
  paths: readonly string[],
  work: (context: Context, writer: VaultView) => Promise<T>,
  { isMove = false } = {},
): Promise<T> {
  const { vault, review } = context;
  return vault.write(async (writer) => {
    // The last name alone may be that of a note, with `.md` left off.
    for (const path of paths) assertOutsidePackages(folderOf(path));
    const waiting = await ownWaiting(context);
    const earlier = waiting.filter(
      (proposal) => paths.some((path) => concerns(proposal, path)) || (isMove && addsName(proposal)),
    );
    const heldBy = review?.heldBy ?? earlier[0]?.heldBy;
    if (!review || !heldBy || waiting.length === 0) return work(context, storedView(vault, writer));

    try {
      return await work(
        { ...context, review: { ...review, heldBy } },
        await proposedView(context, writer, waiting),
      );
    } catch (error) {
      throw isTephraError(error, 'not_found') ? (goneByOwnChange(waiting, paths[0] ?? '') ?? error) : error;
    }
  });
}

/** Reads still show such a file, so the usual "did you mean" would name the very path that failed. */
function goneByOwnChange(waiting: readonly StoredProposal[], given: string): TephraError | undefined {
  const last = waiting.findLast((proposal) => concerns(proposal, given));
  const isOrigin = last && last.kind !== 'write' && last.kind !== 'create_folder';
  if (!isOrigin || !isAtOrBelow(withoutNoteExtension(given), withoutNoteExtension(last.path)))
    return undefined;
  const what = last.newPath
    ? `moves "${last.path}" to "${last.newPath}". Use the new path`
    : `deletes "${last.path}"`;
  return new TephraError('not_found', `Your earlier change, which awaits review, ${what}.`, {
    suggestions: [],
  });
}
