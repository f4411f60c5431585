import * as z from 'zod';
import { type Links, links } from '../../shapes/finding';
import { paging } from '../core/fields';
import { requireFile } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { readIndexPage } from '../core/paging';

export const getLinks = defineOperation({
  name: 'get_links',
  summary: "A note's links, or the vault's unresolved ones",
  requires: 'read',
  route: { address: 'GET /api/links', group: 'Finding' },
  input: z.strictObject({ path: z.string().optional(), ...paging }),
  output: links,
  async run(context, { path, limit = 200, cursor }): Promise<Links> {
    const { links } = context.vault;
    const file = path ? await requireFile(context, path) : undefined;
    const { rows, ...rest } = await readIndexPage(context, { list: 'links', limit, cursor }, (slice) =>
      file ? links.linksFrom(file, slice) : links.unresolved(slice),
    );
    return { links: rows, ...rest };
  },
});
