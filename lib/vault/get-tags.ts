import * as z from 'zod';
import type { Tags } from '../shapes/finding';
import { paging } from './core/fields';
import { defineOperation } from './core/operation';
import { readIndexPage } from './core/paging';
import { exclusionOf } from './settings/excluded-files';

export const getTags = defineOperation({
  name: 'get_tags',
  requires: 'read',
  input: z.strictObject(paging),
  async run(context, { limit = 1000, cursor }): Promise<Tags> {
    const { rows, ...rest } = await readIndexPage(context, { list: 'tags', limit, cursor }, async (slice) =>
      context.vault.index.tags({ ...slice, excluded: await exclusionOf(context) }),
    );
    return { tags: rows, ...rest };
  },
});
