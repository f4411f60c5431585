import * as z from 'zod';
import type { Change } from '../../shapes/notes';
import { notePath } from '../core/fields';
import { defineOperation } from '../core/operation';
import { requireHistory } from '../revisions';

/** Erases every version but the current one, for good. */
export const purgeHistory = defineOperation({
  name: 'purge_history',
  requires: 'person',
  changes: () => true,
  input: z.strictObject({ path: notePath }),
  async run(context, input): Promise<Change> {
    const { path, fileId } = await requireHistory(context, input.path);
    await context.vault.purge(fileId);
    return { status: 'ok', path };
  },
});
