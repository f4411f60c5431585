import { z } from 'zod';
import { abbreviate } from '../../markdown/text';
import type { NoteWithContent } from '../../shapes/notes';
import { jsonBytes } from '../../vault/core/paging';
import { readNote } from '../../vault/read-note';
import { webAddressOf } from '../present';
import { decodeLeniently, splitPage } from '../resources/uri';
import { pageOfText } from '../text-page';
import { defineTool, READS } from '../tool';

/** Room for what `next_id` adds to the path. */
const PAGING_BYTES = 100;
/** Models also pass the address that they were given to cite. */
const NOTE_ADDRESS = /^(?:https?:\/\/[^/]+|tephra:\/)\/notes\//;

/** The name and shapes are the ones that ChatGPT's deep research looks for. */
export default defineTool({
  name: 'fetch',
  title: 'Fetch for citations',
  description:
    'Get the whole text of a note that search found. If metadata has a next_id, fetch that for the rest.',
  annotations: READS,
  requires: readNote.requires,
  input: z.strictObject({ id: z.string() }),
  output: z.object({
    id: z.string(),
    title: z.string(),
    text: z.string(),
    url: z.string(),
    metadata: z.object({ version: z.number(), updated: z.string(), next_id: z.string().optional() }),
  }),
  async run(call, { id }) {
    const { base, page } = splitPage(id);
    const path = NOTE_ADDRESS.test(base) ? decodeLeniently(base.replace(NOTE_ADDRESS, '')) : base;
    const note = (await call.perform(readNote, { path, version: page.version }, Infinity)) as NoteWithContent;
    const head = {
      id,
      title: abbreviate(note.title, 200),
      url: webAddressOf(call.config, note.path),
      metadata: { version: note.version, updated: note.updated },
    };
    const room = call.maxBytes - jsonBytes(head) - jsonBytes(note.path) - PAGING_BYTES;
    const { text, nextQuery } = pageOfText(note, page.offset, room);
    return {
      ...head,
      text,
      metadata: { ...head.metadata, ...(nextQuery && { next_id: note.path + nextQuery }) },
    };
  },
  present: (output) => JSON.stringify(output),
});
