import * as z from 'zod';
import { decodeNote } from '../../markdown/encoding';
import { outlineOf } from '../../markdown/sections';
import { type Outline, outline } from '../../shapes/notes';
import { isHeavyNote } from '../../workers/thresholds';
import { notePath, paging } from '../core/fields';
import { requireNote } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { readPage, sliceOf } from '../core/paging';
import { requireRevision } from '../history/revisions';

export const getOutline = defineOperation({
  name: 'get_outline',
  summary: "A note's headings",
  requires: 'read',
  route: { address: 'GET /api/outline/{path}', group: 'Finding' },
  takesOnlyNotes: true,
  input: z.strictObject({ path: notePath, ...paging }),
  output: outline,
  async run(context, { path, limit = 1000, cursor }): Promise<Outline> {
    const note = await requireNote(context, path);
    // The cursor holds a version, so later pages come from the same text even if the note changes.
    const { rows, ...rest } = await readPage(context, { list: 'outline', limit, cursor }, async (slice) => {
      const version = Number(slice.after?.[1] ?? note.file.version);
      const { bytes } = version === note.file.version ? note : await requireRevision(context, path, version);
      context.restartOnWorkerIf(isHeavyNote(bytes));
      const headings = await sliceOf(outlineOf(decodeNote(bytes).text), slice);
      return headings.map(({ row, key }) => ({ row, key: [...key, version] }));
    });
    return { headings: rows, ...rest };
  },
});
