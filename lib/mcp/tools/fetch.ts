import * as z from 'zod';
import { jsonBytes } from '../../vault/core/paging';
import { readNoteText } from '../read-text';
import { webAddressOf } from '../present';
import { decodeLeniently, nextPageQuery, splitPage } from '../resources/uri';
import { defineTool, READS } from '../tool';

const FRAME_BYTES = 150;
/** Models also pass the address that they were given to cite. */
const NOTE_ADDRESS = /^(?:https?:\/\/[^/]+|tephra:\/)\/notes\//;

/** The name and shapes are the ones that ChatGPT's deep research looks for. */
export default defineTool({
  name: 'fetch',
  title: 'Fetch for citations',
  description:
    'Get the whole text of a note that search found. If metadata has a next_id, fetch that for the rest.',
  annotations: READS,
  requires: readNoteText.requires,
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
    const room = call.pageBytes - jsonBytes(id) - webAddressOf(call.config, '').length - FRAME_BYTES;
    const note = await call.perform(readNoteText, { path, version: page.version, offset: page.offset }, room);
    const next = nextPageQuery(note);
    return {
      id,
      title: note.title,
      text: note.text,
      url: webAddressOf(call.config, note.path),
      metadata: {
        version: note.version,
        updated: new Date(note.updated).toISOString(),
        ...(next && { next_id: note.path + next }),
      },
    };
  },
  present: (output) => JSON.stringify(output),
});
