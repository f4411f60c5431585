import * as z from 'zod';
import { type Backlinks, backlinks } from '../../shapes/finding';
import { notePath, paging } from '../core/fields';
import { requireFile } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';

export const getBacklinks = defineOperation({
  name: 'get_backlinks',
  summary: 'The notes that link to a file',
  requires: 'read',
  route: { address: 'GET /api/backlinks/{path}', group: 'Finding' },
  input: z.strictObject({ path: notePath, ...paging }),
  output: backlinks,
  async run(context, { path, limit = 100, cursor }): Promise<Backlinks> {
    const file = await requireFile(context, path);
    const { rows, ...rest } = await readIndexPage(context, { list: 'backlinks', limit, cursor }, (slice) =>
      context.vault.links.backlinks(file, slice),
    );
    return { backlinks: rows, ...rest };
  },
});
