import * as z from 'zod';
import { jsonBytes } from '../../vault/core/paging';
import { searchNotes } from '../../vault/find/search-notes';
import { webAddressOf } from '../present';
import { defineTool, READS } from '../tool';

const FRAME_BYTES = 20;

/** The name and shapes are the ones that ChatGPT's deep research looks for. */
export default defineTool({
  name: 'search',
  title: 'Search for citations',
  description:
    'Find notes to cite, best first; pass an id to fetch. search_notes also gives snippets and pages.',
  annotations: READS,
  requires: searchNotes.requires,
  input: z.strictObject({ query: z.string() }),
  output: z.object({ results: z.array(z.object({ id: z.string(), title: z.string(), url: z.string() })) }),
  async run(call, input) {
    const found = await call.perform(searchNotes, input);
    let room = call.maxBytes - FRAME_BYTES;
    const results = found.results
      .map(({ path, title }) => ({ id: path, title, url: webAddressOf(call.config, path) }))
      .filter((result) => (room -= jsonBytes(result) + 1) >= 0);
    return { results };
  },
  present: (output) => JSON.stringify(output),
});
