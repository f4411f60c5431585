import { holdsLinks } from '../../markdown/file-links';
import type { Warning } from '../../shapes/notes';
import type { Revision } from '../../store/contract/history-types';
import type { Context } from '../core/operation';
import { followLink, LinkedText } from './linked-text';
import { Timeline } from './timeline';

/**
 * An earlier version's content, with its links rewritten to reach from `path` the files that they reached back
 * then.
 */
export async function relinkVersion(
  context: Context,
  { fileId, version, path: pathThen }: Pick<Revision, 'fileId' | 'version' | 'path'>,
  bytes: Uint8Array,
  path: string,
  /** It is restored as a separate file, because another file has continued its history. */
  isCopy = false,
): Promise<{ bytes: Uint8Array; warnings: Warning[] }> {
  const { history } = context.vault;
  const next =
    holdsLinks(path) &&
    bytes.length <= context.limits.noteBytes &&
    (await history.nextRevision(fileId, version));

  const lastSeen = next ? next.changeId - 1 : undefined;
  if (lastSeen === undefined || (path === pathThen && !(await history.hasMovesAfter(lastSeen))))
    return { bytes, warnings: [] };

  const [timeline, old] = [await Timeline.after(context, lastSeen), new LinkedText(context, path, bytes)];
  const file = await history.file(fileId);
  timeline.track(fileId, file?.isDeleted ? undefined : file?.path, [path]);
  await timeline.learn(old.targets);
  const then = { layout: timeline.at(lastSeen), source: timeline.pathAt(fileId, lastSeen) ?? pathThen };
  const now = { layout: timeline.now(new Map(isCopy ? [] : [[fileId, path]])), source: path };
  return old.mend((link) => followLink(link, then, now, context.caller));
}
