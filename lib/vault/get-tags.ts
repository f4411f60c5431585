import * as z from 'zod';
import type { Tags } from '../shapes/finding';
import { paging } from './core/fields';
import { defineOperation } from './core/operation';
import { readIndexPage } from './core/paging';

export const getTags = defineOperation({
  name: 'get_tags',
  requires: 'read',
  input: z.strictObject(paging),
  async run(context, { limit = 1000, cursor }): Promise<Tags> {
    const { rows, ...rest } = await readIndexPage(context, { list: 'tags', limit, cursor }, (slice) =>
      context.vault.index.tags(slice),
    );
    return { tags: rows, ...rest };
  },
});
