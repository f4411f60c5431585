import * as z from 'zod';
import { type Mentions, mentions } from '../../shapes/finding';
import { notePath, paging } from '../core/fields';
import { requireFile } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';
import { exclusionOf } from '../settings/excluded-files';

export const getMentions = defineOperation({
  name: 'get_mentions',
  summary: 'Where a note is named without a link',
  requires: 'read',
  route: { address: 'GET /api/mentions/{path}', group: 'Finding' },
  input: z.strictObject({ path: notePath, ...paging }),
  output: mentions,
  async run(context, { path, limit = 50, cursor }): Promise<Mentions> {
    const file = await requireFile(context, path);
    const { rows, ...rest } = await readIndexPage(
      context,
      { list: 'mentions', limit, cursor },
      async (slice) => context.vault.index.mentions(file, { ...slice, excluded: await exclusionOf(context) }),
    );
    return { mentions: rows, ...rest };
  },
});
