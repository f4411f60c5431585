import type { Readable } from 'node:stream';
import * as z from 'zod';
import { canReach } from '../../access/caller';
import { isHiddenPath } from '../../markdown/paths';
import { writeZip } from '../../store/archive/write-zip';
import { defineOperation } from '../core/operation';

/** A token limited to folders gets no hidden files, since they can hold plugins' keys and git passwords. */
export const exportVault = defineOperation({
  name: 'export_vault',
  summary: 'Export the vault',
  requires: 'read',
  route: { address: 'GET /api/export', group: 'Files', answerType: 'application/zip' },
  policy: { per_minute: 10, per_hour: 120 },
  input: z.strictObject({}),
  output: z.custom<Readable>(),
  async run({ vault, caller, onProgress }): Promise<Readable> {
    const isIncluded = (path: string): boolean =>
      caller.folders.length === 0 || (canReach(caller, path) && !isHiddenPath(path));
    const { files, folders, open } = await vault.raw.list();
    return writeZip({
      files: files.filter(({ path }) => isIncluded(path)),
      folders: folders.filter((folder) => isIncluded(`${folder}/`)),
      open,
      onProgress,
    });
  },
});
