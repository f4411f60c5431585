import * as z from 'zod';
import { foldName } from '../../markdown/paths';
import { type Written, written } from '../../shapes/notes';
import { notePath } from '../core/fields';
import { notFound } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { requireHistory } from './revisions';

/**
 * Erases every version but the current one, for good. An earlier file of the same name shares the history,
 * but is an entry of its own in the trash, and stays.
 */
export const purgeHistory = defineOperation({
  name: 'purge_history',
  summary: 'Erase all earlier versions',
  requires: 'owner',
  route: { address: 'DELETE /api/history/{path}', group: 'History' },
  changes: () => true,
  input: z.strictObject({ path: notePath }),
  output: written,
  async run(context, input): Promise<Written> {
    const { vault } = context;
    const { path, fileId } = await requireHistory(context, input.path);
    const trashed = await vault.history.trashOf(fileId);
    const file = await vault.history.file(fileId);
    const hasLeft = file && foldName(file.path) !== foldName(path);
    // The file that continued this history has moved on, so the path means the deleted one alone.
    const meant = hasLeft ? trashed.find((entry) => foldName(entry.path) === foldName(path)) : undefined;
    if (hasLeft && !meant) throw await notFound(context, path);
    const through = meant?.version ?? Number.MAX_SAFE_INTEGER;
    const kept = trashed.find(({ isSuperseded, version }) => isSuperseded && version < through);
    await vault.purge(fileId, { after: kept?.version ?? 0, through });
    if (!kept) return { status: 'ok', path };
    const message = `An earlier "${kept.path}" is still in the trash, with its versions. Delete it for good there.`;
    return { status: 'ok', path, warnings: [{ code: 'kept_in_trash', message }] };
  },
});
