import * as z from 'zod';
import type { Change } from '../shapes/notes';
import { BULKY_BYTES } from '../store/content';
import { assertVersion, commitChange, unchanged } from './core/changing';
import { ifVersion, notePath, reason, version } from './core/fields';
import { defineOperation } from './core/operation';
import { requireRevision } from './revisions';

export const restoreNote = defineOperation({
  name: 'restore_note',
  requires: 'write',
  input: z.strictObject({ path: notePath, version, if_version: ifVersion, reason }),
  async run(context, input): Promise<Change> {
    const { path: wanted, revision, bytes } = await requireRevision(context, input.path, input.version);
    context.offloadIf(bytes.length > BULKY_BYTES);
    return context.vault.write(async (writer) => {
      const file = await writer.find(wanted);
      const path = file?.path ?? (await context.vault.spell(wanted));
      assertVersion(path, file, input.if_version);
      if (file && file.hash === revision.hash) return unchanged(file);
      const steps = [{ type: 'write', path, bytes, restores: true }] as const;
      return commitChange(context, writer, {
        path,
        steps,
        reason: input.reason ?? `Restored version ${input.version}`,
      });
    });
  },
});
