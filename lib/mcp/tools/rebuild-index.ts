import * as z from 'zod';
import { type IndexHealth, indexHealth } from '../../shapes/vault';
import { jsonBytes } from '../../vault/core/paging';
import { rebuildIndex } from '../../vault/health/index-health';
import { changes, defineTool, from } from '../tool';

const FRAME_BYTES = 100;

export default defineTool({
  ...from(rebuildIndex),
  title: 'Rebuild the index',
  description:
    'Read every file into the search and link index again. Rarely needed: the index keeps itself current.',
  annotations: changes({ destructive: false, idempotent: true }),
  activity: 'Rebuilding the index',
  // After a rebuild both dates are set, and strict clients refuse a type that may be null.
  output: indexHealth.extend({
    last_full_rebuild: z.string(),
    last_incremental_update: z.string(),
    skipped_count: z.number(),
  }) as z.ZodType<IndexHealth & { skipped_count: number }>,
  async run(call, input) {
    const { skipped, ...health } = await call.perform(rebuildIndex, input);
    let room = call.maxBytes - jsonBytes(health) - FRAME_BYTES;
    const listed = skipped.filter((file) => (room -= jsonBytes(file) + 1) >= 0);
    return { ...health, skipped: listed, skipped_count: skipped.length };
  },
  present: ({ note_count, skipped, skipped_count }) =>
    [
      `Indexed ${note_count} notes. Files skipped: ${skipped_count}.`,
      ...skipped.map(({ path, reason }) => `${path}: ${reason}`),
    ].join('\n'),
});
