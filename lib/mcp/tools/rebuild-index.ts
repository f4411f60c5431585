import { z } from 'zod';
import { type IndexHealth, indexHealth } from '../../shapes/vault';
import { rebuildIndex } from '../../vault/index-health';
import { changes, defineTool, from } from '../tool';

export default defineTool({
  ...from(rebuildIndex),
  title: 'Rebuild the index',
  description:
    'Read every file into the search and link index again. Rarely needed: the index keeps itself current.',
  annotations: changes({ destructive: false, idempotent: true }),
  // After a rebuild both dates are set, and strict clients refuse a type that may be null.
  output: indexHealth.extend({
    last_full_rebuild: z.string(),
    last_incremental_update: z.string(),
  }) as z.ZodType<IndexHealth>,
  present: ({ note_count, skipped }) => `Indexed ${note_count} notes. Files skipped: ${skipped.length}.`,
});
