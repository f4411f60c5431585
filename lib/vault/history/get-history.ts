import * as z from 'zod';
import { type History, history } from '../../shapes/notes';
import { notePath, paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { mapRows, readPage } from '../core/paging';
import { requireHistory } from './revisions';

export const getHistory = defineOperation({
  name: 'get_history',
  summary: "A file's versions",
  requires: 'read',
  route: { address: 'GET /api/history/{path}', group: 'History' },
  input: z.strictObject({ path: notePath, ...paging }),
  output: history,
  async run(context, { path, limit = 100, cursor }): Promise<History> {
    const { fileId } = await requireHistory(context, path);
    const { rows, ...rest } = await readPage(context, { list: 'history', limit, cursor }, async (slice) =>
      mapRows(
        await context.vault.history.revisions(fileId, slice),
        ({ version, at, actor, action, path, reason }) => ({
          version,
          at: new Date(at).toISOString(),
          actor: actor.name,
          actor_kind: actor.kind,
          action,
          path,
          ...(reason !== undefined && { reason }),
        }),
      ),
    );
    return { revisions: rows, ...rest };
  },
});
