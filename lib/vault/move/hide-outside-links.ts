import { posix } from 'node:path';
import { type Caller, canReach } from '../../access/caller';
import { isTephraError, TephraError } from '../../errors';
import { retargetFile } from '../../markdown/file-links';
import { extensionOf, folderOf } from '../../markdown/paths';
import { followMove, type Move } from '../../markdown/rewrite-links';

/** The path outside the caller's folders that a `../` link names, whether or not a file is there. */
function spelledOutside(caller: Caller, target: string, from: string): string | undefined {
  if (!/^\.\.?\//.test(target)) return undefined;
  const path = posix.join(folderOf(from), target);
  if (path.startsWith('../') || canReach(caller, path)) return undefined;
  return extensionOf(path) ? path : `${path}.md`;
}

/**
 * Rewrites a note's links so that a token limited to folders learns nothing from the result. In a note
 * that it can read, mending `[[Diary]]` to `[[Private/Diary]]` would show where that note is.
 */
export function rewriteLinksFor(caller: Caller, text: string, move: Move): string {
  const rewriteLinks = (seen: Move): string => retargetFile(move.newPath, text, followMove(seen));
  if (caller.folders.length === 0) return rewriteLinks(move);
  if (canReach(caller, move.oldPath)) {
    const visible = (path: string | undefined): string | undefined =>
      path && canReach(caller, path) ? path : undefined;
    return rewriteLinks({
      ...move,
      before: (target, from) => spelledOutside(caller, target, from) ?? visible(move.before(target, from)),
      after: (target, from) => spelledOutside(caller, target, from) ?? move.after(target, from),
    });
  }
  try {
    return rewriteLinks(move);
  } catch (error) {
    if (!isTephraError(error, 'invalid_path')) throw error;
    throw new TephraError('invalid_path', 'A link cannot be written with that name. Choose a plainer one.');
  }
}
