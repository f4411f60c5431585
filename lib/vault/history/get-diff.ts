import * as z from 'zod';
import { TephraError } from '../../errors';
import { type RevisionDiff, revisionDiff } from '../../shapes/notes';
import { notePath, version } from '../core/fields';
import { storedDiffs } from '../core/file-diff';
import { defineOperation } from '../core/operation';
import { requireHistory } from './revisions';

const MOST_BYTES = 1024 * 1024;

/** What one entry of a note's history changed. */
export const getDiff = defineOperation({
  name: 'get_diff',
  summary: 'What one version changed',
  requires: 'owner',
  route: { address: 'GET /api/diff/{path}', group: 'History' },
  input: z.strictObject({ path: notePath, version }),
  output: revisionDiff,
  async run(context, input): Promise<RevisionDiff> {
    const { path, fileId } = await requireHistory(context, input.path);
    const revision = await context.vault.history.revision(fileId, input.version);
    if (!revision)
      throw new TephraError(
        'not_found',
        `"${path}" has no version ${input.version}. Pick one from its history.`,
      );
    const diff = await storedDiffs(context, MOST_BYTES)(revision.path, revision.before?.hash, revision.hash);
    return { diff, change_id: revision.changeId, undone: revision.isUndone };
  },
});
