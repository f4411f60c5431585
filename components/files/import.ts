import { create } from 'zustand';
import { extensionOf, joinPath } from '@/lib/markdown/paths';
import type { ImportReport, Progress } from '@/lib/shapes/vault';
import { refetch } from '../api/queries';
import { failedWith, messageOf } from '../api/request';
import { counted } from '../ui/format';
import { attempt, toast } from '../ui/toasts';
import { showOverlay } from '../workspace/overlays';
import { isTaken } from './create';
import type { IncomingFile } from './dropped-files';
import { uploadNew, uploadZip } from './upload';

export const useImport = create<{ running?: Progress & { label: string } }>(() => ({}));

let imports = Promise.resolve();

function showProgress(label: string, progress: Progress): void {
  useImport.setState({ running: { label, ...progress } });
}

async function importOne({ path, file }: IncomingFile, folder: string, report: ImportReport): Promise<void> {
  // A zip inside a dropped folder is one of its attachments.
  if (extensionOf(path) === 'zip' && !path.includes('/')) {
    const part = await uploadZip(file, folder, (stage, progress) =>
      showProgress(`${stage} ${path}`, progress),
    );
    report.imported += part.imported;
    report.unchanged += part.unchanged;
    report.skipped = report.skipped.concat(part.skipped);
    report.warnings = report.warnings.concat(part.warnings);
  } else {
    const { warnings = [], path: stored } = await uploadNew(joinPath(folder, path), file);
    for (const { message } of warnings) report.warnings.push({ path: stored, reason: message });
    report.imported++;
  }
}

async function importAll(files: IncomingFile[], folder: string): Promise<void> {
  const report: ImportReport = { imported: 0, unchanged: 0, skipped: [], warnings: [] };
  for (const [done, incoming] of files.entries()) {
    showProgress(`Importing ${incoming.path}`, { done, total: files.length });
    await importOne(incoming, folder, report).catch((error: unknown) => {
      if (failedWith(error, 'offline', 'unauthorized')) throw error;
      const reason = isTaken(error) ? 'A file with this name is already in the vault.' : messageOf(error);
      report.skipped.push({ path: incoming.path, reason });
    });
  }
  await refetch('tree');
  if (report.skipped.length + report.warnings.length > 0) showOverlay({ kind: 'import-report', report });
  else toast(describeImport(report));
}

export function describeImport({ imported, unchanged }: ImportReport): string {
  const already = unchanged > 0 ? ` Already here: ${counted(unchanged, 'file')}.` : '';
  return `Imported ${counted(imported, 'file')}.${already}`;
}

/** Adds files to a folder, unpacking zips and replacing nothing. Imports run one after another. */
export function importFiles(files: IncomingFile[] | Promise<IncomingFile[]>, folder: string): void {
  imports = imports
    .then(() => attempt(async () => importAll(await files, folder)))
    .then(() => useImport.setState({ running: undefined }));
}

export function chooseFilesToImport(folder = ''): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  input.onchange = () =>
    importFiles(
      [...(input.files ?? [])].map((file) => ({ path: file.name, file })),
      folder,
    );
  input.click();
}
