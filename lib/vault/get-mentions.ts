import * as z from 'zod';
import type { Mentions } from '../shapes/finding';
import { notePath, paging } from './core/fields';
import { requireFile } from './core/missing';
import { defineOperation } from './core/operation';
import { readIndexPage } from './core/paging';
import { exclusionOf } from './settings/excluded-files';

export const getMentions = defineOperation({
  name: 'get_mentions',
  requires: 'read',
  input: z.strictObject({ path: notePath, ...paging }),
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
