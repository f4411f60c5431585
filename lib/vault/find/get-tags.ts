import * as z from 'zod';
import { type Tags, tags } from '../../shapes/finding';
import { paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';
import { exclusionOf } from '../settings/excluded-files';

export const getTags = defineOperation({
  name: 'get_tags',
  summary: 'Tags and their counts',
  requires: 'read',
  route: { address: 'GET /api/tags', group: 'Finding' },
  input: z.strictObject(paging),
  output: tags,
  async run(context, { limit = 1000, cursor }): Promise<Tags> {
    const { rows, ...rest } = await readIndexPage(context, { list: 'tags', limit, cursor }, async (slice) =>
      context.vault.index.tags({ ...slice, excluded: await exclusionOf(context) }),
    );
    return { tags: rows, ...rest };
  },
});
