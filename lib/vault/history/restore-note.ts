import * as z from 'zod';
import { isNotePath } from '../../markdown/paths';
import { type Warning, type Written, written } from '../../shapes/notes';
import { hashOf } from '../../store/vault/content';
import { isHeavy, isHeavyNote } from '../../workers/thresholds';
import { changeVault } from '../core/change-vault';
import { commitChange, unchanged } from '../core/commit-or-hold';
import { ifVersion, notePath, reason, version } from '../core/fields';
import { defineOperation } from '../core/operation';
import { assertSize, assertVersion, requireIndex } from '../core/preconditions';
import { relinkVersion } from '../relink/relink-version';
import { requireRevision } from './revisions';

function notMoved(version: number, from: string, path: string): Warning {
  const message = `Only content is restored, so the file stays at "${path}". Version ${version} was at "${from}": to go back there, move it to that path, as move_note does.`;
  return { code: 'not_moved', message };
}

export const restoreNote = defineOperation({
  name: 'restore_note',
  summary: 'Restore a version',
  requires: 'write',
  route: { address: 'POST /api/restore', group: 'History' },
  input: z.strictObject({ path: notePath, version, if_version: ifVersion, reason }),
  output: written,
  async run(request, input): Promise<Written> {
    await requireIndex(request);
    return changeVault(request, [input.path], async (context, writer) => {
      const {
        path: wanted,
        revision,
        bytes: old,
      } = await requireRevision(context, input.path, input.version, writer);
      context.restartOnWorkerIf(isNotePath(wanted) ? isHeavyNote(old) : isHeavy(old.length));
      const file = await writer.find(wanted);
      const path = file?.path ?? (await writer.spell(wanted));
      assertVersion(path, file, input.if_version);

      const { bytes, warnings } = await relinkVersion(context, revision, old, path);
      if (bytes !== old) assertSize(context.limits, path, bytes.length);
      if (revision.path !== path) warnings.unshift(notMoved(input.version, revision.path, path));
      const change =
        file?.hash === hashOf(bytes) && writer.isStored(file)
          ? unchanged(file)
          : await commitChange(context, writer, {
              path,
              steps: [{ type: 'write', path, bytes, restores: true }],
              reason: input.reason ?? `Restored version ${input.version}`,
            });
      return warnings.length > 0 ? { ...change, warnings } : change;
    });
  },
});
