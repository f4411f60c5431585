import { lstat, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Limits } from '../../config';
import { TephraError } from '../../errors';
import type { SkippedFile } from '../../shapes/vault';
import { walk } from '../disk/walk';
import { exportPartsOf, openExportParts } from './export-parts';
import { openZip } from './read-zip';

export interface SourceFile {
  /** As the source gives it: not yet checked. */
  path: string;
  size: number;
  modified: Date;
  read(): Promise<Uint8Array>;
}

/** A zip or a folder to import. */
export interface ImportSource {
  files: SourceFile[];
  folders: string[];
  skipped: SkippedFile[];
  warnings: SkippedFile[];
  /** Whether one folder around everything is likely just packaging. */
  mayBeWrapped: boolean;
  close(): void;
}

async function openFolder(root: string): Promise<ImportSource> {
  const { files: paths, folders, skipped } = await walk(root, '');
  const files: SourceFile[] = [];
  for (const path of paths) {
    const { size, mtime } = await lstat(join(root, path));
    files.push({ path, size, modified: mtime, read: () => readFile(join(root, path)) });
  }
  return { files, folders, skipped, warnings: [], mayBeWrapped: false, close: () => undefined };
}

export async function openSource(path: string, limits: Limits): Promise<ImportSource> {
  const stats = await stat(path).catch(() => {
    throw new TephraError('not_found', 'There is no such zip or folder. Check its path.');
  });
  if (stats.isDirectory()) return openFolder(path);
  const zip = await openZip(path, stats.size, limits);
  const parts = exportPartsOf(zip);
  if (parts.length === 0) return zip;
  const source = await openExportParts(parts, limits).finally(() => zip.close());
  return { ...source, skipped: [...zip.skipped, ...source.skipped] };
}
