import { isTephraError, TephraError } from '../../errors';
import { folderOf, foldName, withoutNoteExtension } from '../../markdown/paths';
import type { StoredProposal } from '../../store/contract/proposal-types';
import { isAtOrBelow } from '../review/proposed-layout';
import { proposedView } from '../review/proposed-view';
import { assertOutsidePackages } from './node-modules';
import type { Context } from './operation';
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

/** Whether a proposal would create a new path. That affects how a later move rewrites links. */
function addsName({ kind, baseHash }: StoredProposal): boolean {
  return kind === 'move' || (kind === 'write' && baseHash === undefined);
}

/**
 * The agent's pending proposals that this change must take into account: all of the token's if the change will
 * be held anyway, else only those of the current run.
 */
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
 * Runs a change to `paths` under the write lock. If one of them has a pending proposal by the same agent, the
 * change is applied on top of that and held too. Accepting both then gives the same result as making both
 * directly.
 */
export function changeVault<T>(
  context: Context,
  paths: readonly string[],
  work: (context: Context, writer: VaultView) => Promise<T>,
  { isMove = false } = {},
): Promise<T> {
  const { vault, review } = context;
  return vault.write(async (writer) => {
    // Check only the folders: a last name of `node_modules` may be a note with `.md` left off.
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

/**
 * The error for a file that the agent's own pending proposal moves or deletes. Reads still show that file, so
 * the usual "did you mean" would suggest the very path that failed.
 */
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
