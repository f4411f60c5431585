import { canReach } from '../../access/caller';
import { describeLimit } from '../../config';
import { abbreviate } from '../../markdown/text';
import type { Warning } from '../../shapes/notes';
import type { VaultWriter } from '../../store/contract/writer-types';
import type { Context } from '../core/operation';

const MOST_NAMED = 3;

/** Notes and canvases over the size limit are not read, so a move cannot mend their links. */
export async function unreadLinkWarnings(
  { vault, caller, limits }: Context,
  writer: VaultWriter,
): Promise<Warning[]> {
  const paths = await vault.oversizedNotes(caller.folders);
  for (const path of await vault.index.canvases()) {
    if (canReach(caller, path) && ((await writer.known(path))?.size ?? 0) > limits.noteBytes)
      paths.push(path);
  }
  if (paths.length === 0) return [];
  const named = paths
    .slice(0, MOST_NAMED)
    .map((path) => `"${abbreviate(path, 200)}"`)
    .join(', ');
  const others = paths.length > MOST_NAMED ? ' and other such files' : '';
  const message = `Links in ${named}${others} were not checked: the limit in bytes is ${describeLimit(limits, 'noteBytes')}. Mend any that this move broke.`;
  return [{ code: 'links_not_checked', message }];
}
