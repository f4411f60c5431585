import * as z from 'zod';
import { isTephraError } from '../../errors';
import { type NoteBatch, noteBatch, type NoteWithContent } from '../../shapes/notes';
import { defineOperation } from '../core/operation';
import { jsonBytes } from '../core/paging';
import { pageOfNote, readWithContent } from './read-note';

/** Room for the sentence that says how to read on. */
const GUIDANCE_BYTES = 200;
const MOST_PATHS = 50;
/** With less room than this, a note's path and properties would leave none for its text. */
const LEAST_SHARE_BYTES = 800;

export const readNotes = defineOperation({
  name: 'read_notes',
  summary: 'Read several notes',
  requires: 'read',
  takesOnlyNotes: true,
  logged: ({ notes }) => ({ read: notes.map(({ path }) => path) }),
  follows: () => 'read_note',
  input: z.strictObject({ paths: z.array(z.string().max(2000)).min(1).max(MOST_PATHS) }),
  output: noteBatch,
  async run(context, { paths }): Promise<NoteBatch> {
    const batch: NoteBatch = { notes: [], errors: [] };
    const refuse = (path: string, error: unknown): void => {
      if (!isTephraError(error)) throw error;
      batch.errors.push({ path, error: error.code, message: error.message });
    };

    const found: NoteWithContent[] = [];
    for (const path of new Set(paths)) {
      await readWithContent(context, { path, offset: 0 }).then(
        (note) => found.push(note),
        (error: unknown) => refuse(path, error),
      );
    }

    // Shortest first, each with an equal share of what is left: short notes come whole, long ones page.
    const fitted = new Map<NoteWithContent, NoteBatch['notes'][number]>();
    let room = context.pageBytes - GUIDANCE_BYTES - jsonBytes(batch);
    found
      .toSorted((a, b) => a.content.length - b.content.length)
      .forEach((note, index) => {
        const share = Math.max(LEAST_SHARE_BYTES, Math.floor(room / (found.length - index)));
        try {
          const page = pageOfNote(note, 0, { pageBytes: share, maxBytes: share });
          fitted.set(note, page);
          room -= jsonBytes(page) + 1;
        } catch (error) {
          refuse(note.path, error);
        }
      });
    batch.notes = found.flatMap((note) => fitted.get(note) ?? []);
    return batch;
  },
});
