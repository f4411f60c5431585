import * as z from 'zod';
import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import { type ImportReport, importReport } from '../../shapes/vault';
import { openSource } from '../../store/archive/open-source';
import { folderFilter } from '../core/check-paths';
import { reason } from '../core/fields';
import { type Context, defineOperation } from '../core/operation';
import { Importer, type LoadedFile } from './importer';
import { type Selection, selectFiles } from './select-files';

/** Each batch is one atomic change. Small batches hold the write lock only briefly. */
const BATCH_FILES = 100;
const BATCH_BYTES = 4 * 1024 * 1024;

export const importOptions = z.strictObject({
  folder: z.string().optional().describe('Where in the vault to put the files; the root by default'),
  overwrite: z.boolean().default(false),
  reason,
});

/** Refuses before anything is unpacked. Files that are already there are not counted. */
async function assertFits({ vault, limits }: Context, { files }: Selection): Promise<void> {
  const existing = new Set(await vault.index.paths([]));
  const added = files.filter(({ path }) => !existing.has(path));
  const refuse = (unit: string, limit: 'vaultFiles' | 'vaultBytes'): never => {
    const message = `The import does not fit: the vault's limit in ${unit} is ${describeLimit(limits, limit)}. Import less.`;
    throw new TephraError('quota_exceeded', message);
  };
  if (existing.size + added.length > limits.vaultFiles) refuse('files', 'vaultFiles');
  if (added.reduce((sum, { size }) => sum + size, 0) > (await vault.freeBytes()))
    refuse('bytes', 'vaultBytes');
}

export const importVault = defineOperation({
  name: 'import_vault',
  summary: 'Import a zip',
  requires: 'write',
  route: { address: 'POST /api/import', group: 'Files', bodyType: 'application/zip', input: importOptions },
  policy: { per_minute: 30 },
  follows: () => 'write_note',
  readsArchive: true,
  // `source` is a path on the server: a door sets it, and never takes it from a remote caller.
  input: importOptions.extend({ source: z.string() }),
  output: importReport,
  async run(context, { source: location, folder, ...options }): Promise<ImportReport> {
    const destination = folderFilter(context, folder) ?? '';
    context.restartOnWorkerIf(true);
    const source = await openSource(location, context.limits, context.vault.raw.temporaryDir);
    try {
      const selection = selectFiles(context, source, destination);
      await assertFits(context, selection);
      const importer = new Importer(context, options, selection);

      let batch: LoadedFile[] = [];
      for (const [index, file] of selection.files.entries()) {
        await file.read().then(
          (bytes) => batch.push({ ...file, bytes }),
          () => importer.skip(file.path, 'It is damaged or could not be read.'),
        );
        const isFull =
          batch.length >= BATCH_FILES || batch.reduce((sum, { size }) => sum + size, 0) >= BATCH_BYTES;
        if (!isFull && index < selection.files.length - 1) continue;
        context.signal?.throwIfAborted();
        await importer.addFiles(batch);
        batch = [];
        context.onProgress?.({ done: index + 1, total: selection.files.length });
      }
      await importer.addFolders(selection.folders);
      return importer.report;
    } finally {
      source.close();
    }
  },
});
