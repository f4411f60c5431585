import * as z from 'zod';
import { TephraError } from '../../errors';
import { isNotePath } from '../../markdown/paths';
import { type Change, change, type TrashList, trashList, type Written, written } from '../../shapes/notes';
import type { TrashEntry } from '../../store/contract/history-types';
import { commitChange } from '../core/commit-or-hold';
import { paging } from '../core/fields';
import { type Context, defineOperation } from '../core/operation';
import { mapRows, readPage } from '../core/paging';
import { requireIndex } from '../core/preconditions';
import { relinkVersion } from '../relink/relink-version';
import { placeToRestore } from './place-to-restore';

const input = z.strictObject({ id: z.number().int() });

function notInTrash(): TephraError {
  return new TephraError('not_found', 'That is not in the trash. List the trash to find its id.');
}

async function requireEntry({ vault }: Context, id: number): Promise<TrashEntry> {
  const entry = await vault.history.trashEntry(id);
  if (!entry) throw notInTrash();
  return entry;
}

export const listTrash = defineOperation({
  name: 'list_trash',
  summary: 'Deleted files',
  requires: 'owner',
  route: { address: 'GET /api/trash', group: 'History' },
  input: z.strictObject(paging),
  output: trashList,
  async run(context, { limit = 100, cursor }): Promise<TrashList> {
    const { rows, ...rest } = await readPage(context, { list: 'trash', limit, cursor }, async (slice) =>
      mapRows(await context.vault.history.trash(slice), ({ id, path, at, actor, reason }) => ({
        id,
        path,
        kind: isNotePath(path) ? ('note' as const) : ('attachment' as const),
        deleted: new Date(at).toISOString(),
        actor: actor.name,
        reason,
      })),
    );
    return { trash: rows, ...rest };
  },
});

/** Restores by id. If another file now has the path, the restored one gets a new name next to it. */
export const restoreFromTrash = defineOperation({
  name: 'restore_from_trash',
  summary: 'Restore a deleted file',
  requires: 'owner',
  route: { address: 'POST /api/trash/{id}/restore', group: 'History' },
  changes: () => true,
  input,
  output: written,
  async run(context, { id }): Promise<Written> {
    const { vault } = context;
    await requireIndex(context);
    return vault.write(async (writer) => {
      await writer.find((await requireEntry(context, id)).path);
      const entry = await requireEntry(context, id);
      const { fileId, version, before, isSuperseded } = entry;
      const bytes = await vault.history.content(before.hash);
      if (!bytes) throw notInTrash();
      const path = await placeToRestore(context, writer, entry);
      const origin = isSuperseded ? { recovers: { fileId, version } } : { revives: fileId };
      const last = { fileId, version: version - 1, path: before.path };
      const { bytes: mended, warnings } = await relinkVersion(context, last, bytes, path, isSuperseded);
      const steps = [{ type: 'write', path, bytes: mended, restores: true, ...origin }] as const;
      const change = await commitChange(context, writer, { path, steps, reason: 'Restored from the trash' });
      return warnings.length > 0 ? { ...change, warnings } : change;
    });
  },
});

export const purgeFromTrash = defineOperation({
  name: 'purge_from_trash',
  summary: 'Erase a deleted file',
  requires: 'owner',
  route: { address: 'DELETE /api/trash/{id}', group: 'History' },
  changes: () => true,
  input,
  output: change,
  async run(context, { id }): Promise<Change> {
    const { path, fileId, version, previousDeletion } = await requireEntry(context, id);
    await context.vault.purge(fileId, { after: previousDeletion, through: version });
    return { status: 'ok', path };
  },
});
