import { z } from 'zod';
import { decodeNote } from '../markdown/encoding';
import { outlineOf } from '../markdown/sections';
import type { Outline } from '../shapes/notes';
import { BULKY_BYTES } from '../store/content';
import { notePath, paging } from './core/fields';
import { requireNote } from './core/missing';
import { defineOperation } from './core/operation';
import { readPage, sliceOf } from './core/paging';

export const getOutline = defineOperation({
  name: 'get_outline',
  requires: 'read',
  input: z.strictObject({ path: notePath, ...paging }),
  async run(context, { path, limit = 1000, cursor }): Promise<Outline> {
    const { bytes } = await requireNote(context, path);
    context.offloadIf(bytes.length > BULKY_BYTES);
    const headings = outlineOf(decodeNote(bytes).text);
    const { rows, ...rest } = await readPage(context, { list: 'outline', limit, cursor }, (slice) =>
      sliceOf(headings, slice),
    );
    return { headings: rows, ...rest };
  },
});
