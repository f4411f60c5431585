import * as z from 'zod';
import { TephraError } from '../../errors';
import { type FolderDeletion, folderDeletion, type Written, written } from '../../shapes/notes';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { MANY_FILES } from '../../workers/thresholds';
import { changeVault } from '../core/change-vault';
import { folderPathFor } from '../core/check-paths';
import { commitChange } from '../core/commit-or-hold';
import { reason } from '../core/fields';
import { type Context, defineOperation } from '../core/operation';
import { requireIndex } from '../core/preconditions';

export { MANY_FILES };

const input = z.strictObject({ path: z.string(), reason });

/** Making a folder that exists is no error. */
export const createFolder = defineOperation({
  name: 'create_folder',
  summary: 'Make a folder',
  requires: 'write',
  route: { address: 'POST /api/folders', group: 'Files' },
  input,
  output: written,
  run(context, request): Promise<Written> {
    const given = folderPathFor(context, request.path);
    return changeVault(context, [given], async (context, writer) => {
      const path = await writer.spell(given);
      return commitChange(context, writer, {
        path,
        steps: [{ type: 'createFolder', path }],
        reason: request.reason,
      });
    });
  },
});

/** Hidden files are not deleted, because they have no history. A folder that holds one stays too. */
export async function removeFolder(
  context: Context,
  writer: VaultWriter,
  path: VaultPath,
  reason: string | undefined,
): Promise<FolderDeletion> {
  const { files, folders } = await writer.contentsOf(path);
  context.restartOnWorkerIf(files.length > MANY_FILES);
  const steps: Step[] = [
    ...files.map(({ path }): Step => ({ type: 'delete', path })),
    ...folders.toReversed().map((path): Step => ({ type: 'deleteFolder', path })),
  ];
  const change = await commitChange(context, writer, { path, steps, reason });
  if (change.status === 'pending') return { ...change, deleted: [], folders: [] };
  return { ...change, deleted: files.map(({ path, version }) => ({ path, version })), folders };
}

export const deleteFolder = defineOperation({
  name: 'delete_folder',
  summary: 'Delete a folder and what is in it',
  requires: 'write',
  route: { address: 'DELETE /api/folders/{path}', group: 'Files' },
  follows: () => 'delete_note',
  input,
  output: folderDeletion,
  async run(context, request): Promise<FolderDeletion> {
    const given = folderPathFor(context, request.path);
    await requireIndex(context);
    return changeVault(context, [given], async (context, writer) => {
      const path = await writer.findFolder(given);
      if (!path) throw new TephraError('not_found', `There is no folder "${given}". Check its path.`);
      return removeFolder(context, writer, path, request.reason);
    });
  },
});
