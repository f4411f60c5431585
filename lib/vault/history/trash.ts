import * as z from 'zod';
import { TephraError } from '../../errors';
import { isNotePath } from '../../markdown/paths';
import type { Change, TrashList, Written } from '../../shapes/notes';
import { BULKY_BYTES } from '../../store/content';
import type { KnownFile } from '../../store/history-types';
import { commitChange, requireIndex } from '../core/changing';
import { paging } from '../core/fields';
import { type Context, defineOperation } from '../core/operation';
import { mapRows, readPage } from '../core/paging';
import { relinkVersion } from '../relink/relink-version';
import { freePathNear } from '../undo/free-paths';

const input = z.strictObject({ id: z.number().int() });

function notInTrash(): TephraError {
  return new TephraError('not_found', 'That is not in the trash. List the trash to find its id.');
}

async function requireDeleted({ vault }: Context, id: number): Promise<KnownFile> {
  const file = await vault.history.file(id);
  if (!file?.isDeleted || !(await vault.history.revision(id, file.version))) throw notInTrash();
  return file;
}

export const listTrash = defineOperation({
  name: 'list_trash',
  requires: 'person',
  input: z.strictObject(paging),
  async run(context, { limit = 100, cursor }): Promise<TrashList> {
    const { rows, ...rest } = await readPage(context, { list: 'trash', limit, cursor }, async (slice) =>
      mapRows(await context.vault.history.trash(slice), ({ fileId, path, at, actor, reason }) => ({
        id: fileId,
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

/** By id, since another file may have its path by now. It then comes back under a name beside that one. */
export const restoreFromTrash = defineOperation({
  name: 'restore_from_trash',
  requires: 'person',
  changes: () => true,
  input,
  async run(context, { id }): Promise<Written> {
    const { vault } = context;
    await requireIndex(context);
    return vault.write(async (writer) => {
      await writer.find((await requireDeleted(context, id)).path);
      const file = await requireDeleted(context, id);
      context.offloadIf(file.size > BULKY_BYTES);
      const bytes = await vault.history.content(file.hash);
      if (!bytes) throw notInTrash();
      const isTaken = (await vault.find(file.path)) ?? (await vault.findFolder(file.path));
      const path = await vault.spell(isTaken ? await freePathNear(context, file.path) : file.path);
      const last = { fileId: id, version: file.version - 1, path: file.path };
      const { bytes: mended, warnings } = await relinkVersion(context, last, bytes, path);
      const steps = [{ type: 'write', path, bytes: mended, restores: true, revives: id }] as const;
      const change = await commitChange(context, writer, { path, steps, reason: 'Restored from the trash' });
      return warnings.length > 0 ? { ...change, warnings } : change;
    });
  },
});

export const purgeFromTrash = defineOperation({
  name: 'purge_from_trash',
  requires: 'person',
  changes: () => true,
  input,
  async run(context, { id }): Promise<Change> {
    const { path } = await requireDeleted(context, id);
    await context.vault.purge(id);
    return { status: 'ok', path };
  },
});
