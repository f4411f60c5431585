import * as z from 'zod';
import { type Change, change } from '../../shapes/notes';
import { changeVault } from '../core/change-vault';
import { commitChange } from '../core/commit-or-hold';
import { ifVersion, notePath, reason } from '../core/fields';
import { requireFile } from '../core/not-found';
import { defineOperation } from '../core/operation';
import { assertVersion } from '../core/preconditions';

/** Deletes a note or an attachment. History keeps it. */
export const deleteNote = defineOperation({
  name: 'delete_note',
  summary: 'Delete a note',
  requires: 'write',
  route: { address: 'DELETE /api/notes/{path}', group: 'Notes' },
  input: z.strictObject({ path: notePath, if_version: ifVersion, reason }),
  output: change,
  run(request, input): Promise<Change> {
    return changeVault(request, [input.path], async (context, writer) => {
      const file = await requireFile(context, input.path, writer);
      const { path } = file;
      assertVersion(path, file, input.if_version);
      return commitChange(context, writer, { path, steps: [{ type: 'delete', path }], reason: input.reason });
    });
  },
});
