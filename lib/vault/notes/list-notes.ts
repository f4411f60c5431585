import * as z from 'zod';
import { type NoteList, noteList } from '../../shapes/notes';
import { folderFilter } from '../core/check-paths';
import { paging } from '../core/fields';
import { defineOperation } from '../core/operation';
import { mapRows, readIndexPage } from '../core/paging';

export const listNotes = defineOperation({
  name: 'list_notes',
  summary: 'List notes',
  requires: 'read',
  route: { address: 'GET /api/notes', group: 'Notes' },
  input: z.strictObject({
    folder: z.string().optional().describe('Includes its subfolders'),
    tag: z.string().max(1000).optional().describe('Includes its nested tags'),
    sort: z.enum(['path', 'title', 'modified', 'created']).default('path').describe('Dates are newest first'),
    ...paging,
  }),
  output: noteList,
  async run(context, { folder, tag, sort, limit = 100, cursor }): Promise<NoteList> {
    const filter = { folder: folderFilter(context, folder), tag: tag?.replace(/^#/, ''), order: sort };
    const { rows, ...rest } = await readIndexPage(
      context,
      { list: `notes by ${sort}`, limit, cursor },
      async (slice) =>
        mapRows(await context.vault.index.notes(filter, slice), ({ updated, ...note }) => ({
          ...note,
          last_modified: new Date(updated).toISOString(),
        })),
    );
    return { notes: rows, ...rest };
  },
});
