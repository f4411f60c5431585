import { unifiedDiff } from '../../markdown/diff';
import { decodeNote } from '../../markdown/encoding';
import { isNotePath } from '../../markdown/paths';
import { isHeavy, workOf } from '../../workers/thresholds';
import type { Context } from './operation';
import { fitText } from './paging';

/** In a list of changes each diff is cut to this. */
export const LISTED_DIFF_BYTES = 30_000;

const CUT = '\\ The rest of this diff is left out.\n';

export function noteText(path: string, bytes: Uint8Array | undefined): string | undefined {
  return bytes && isNotePath(path) ? decodeNote(bytes).text : undefined;
}

/** A unified diff of a note. An attachment has none. */
export function fileDiff(path: string, before?: Uint8Array, after?: Uint8Array, maxBytes = Infinity): string {
  const diff = unifiedDiff(path, noteText(path, before) ?? '', noteText(path, after) ?? '');
  const shown = fitText(diff, maxBytes);
  return shown.length === diff.length ? diff : `${shown.replace(/\n?$/, '\n')}${CUT}`;
}

/** Returns a function that diffs stored contents. It restarts the operation on a worker once it has read a lot. */
export function storedDiffs(
  context: Context,
  maxBytes: number,
): (path: string, before?: string, after?: string) => Promise<string> {
  let work = 0;
  return async (path, ...hashes) => {
    if (!isNotePath(path) || hashes[0] === hashes[1]) return '';
    const [before, after] = await Promise.all(
      [hashes[0], hashes[1]].map((hash) =>
        hash === undefined ? new Uint8Array() : context.vault.history.content(hash),
      ),
    );
    if (!before || !after) return '';
    context.restartOnWorkerIf(isHeavy((work += workOf(before) + workOf(after))));
    return fileDiff(path, before, after, maxBytes);
  };
}
