import { createReadStream } from 'node:fs';
import { lstat, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Limits } from '../../config';
import { TephraError } from '../../errors';
import { walk } from '../disk/walk';
import { exportPartsOf, openExportParts } from './export-parts';
import type { ImportSource, SourceFile } from './import-source';
import { openZip } from './read-zip';

async function openFolder(root: string): Promise<ImportSource> {
  const { files: paths, folders, skipped } = await walk(root, '');
  const files: SourceFile[] = [];
  for (const path of paths) {
    const { size, mtime } = await lstat(join(root, path));
    const file = join(root, path);
    files.push({
      path,
      size,
      modified: mtime,
      read: () => readFile(file),
      stream: async () => createReadStream(file),
    });
  }
  return { files, folders, skipped, warnings: [], mayBeWrapped: false, close: () => undefined };
}

export async function openSource(path: string, limits: Limits, temporaryDir: string): Promise<ImportSource> {
  const stats = await stat(path).catch(() => {
    throw new TephraError('not_found', 'There is no such zip or folder. Check its path.');
  });
  const outer = await (stats.isDirectory() ? openFolder(path) : openZip(path, stats.size, limits));
  // Look for Notion's part zips, also in a folder, since a browser may have unpacked the outer zip. Zips inside
  // a Tephra export are ordinary attachments.
  const parts = stats.isDirectory() || outer.mayBeWrapped ? exportPartsOf(outer) : [];
  if (parts.length === 0) return outer;
  const source = await openExportParts(parts, limits, temporaryDir).finally(() => outer.close());
  return { ...source, skipped: [...outer.skipped, ...source.skipped] };
}
