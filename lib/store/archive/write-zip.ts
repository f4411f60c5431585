import type { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { extensionOf, folderOf } from '../../markdown/paths';
import type { TaskControls } from '../contract/common-types';
import type { RawFile } from '../contract/raw-file-types';
import type { VaultPath } from '../contract/vault-path';

/** Tells an import that the zip's root is the vault's root, even if one folder holds everything. */
export const EXPORT_COMMENT = 'Tephra vault';

const ALREADY_COMPRESSED = new Set(
  'avif flac gif gz jpeg jpg m4a mkv mov mp3 mp4 ogg ogv pack png webm webp zip'.split(' '),
);

interface ZipContents extends Pick<TaskControls, 'onProgress'> {
  files: readonly RawFile[];
  folders: readonly string[];
  /** A file is left out of the zip if this returns `undefined`. */
  open(path: VaultPath): Promise<Readable | undefined>;
}

/** Escapes backslashes and a leading `C:`, which zip readers would take for a separator and a drive letter. */
function zipName(path: string): string {
  return path.replaceAll('\\', '%5C').replace(/^([a-z]):/i, '$1%3A');
}

/** Streams a zip, opening one file at a time. */
export function writeZip({ files, folders, open, onProgress }: ZipContents): Readable {
  const zip = new ZipFile();
  const output = zip.outputStream as Readable;
  let reading: Readable | undefined;
  zip.on('error', (error: Error) => output.destroy(error));
  output.on('close', () => reading?.destroy());
  // An error can occur before the reader adds its listener. The reader then finds the stream destroyed.
  output.on('error', () => undefined);

  async function addAll(): Promise<void> {
    for (const [index, { path, modified, mode }] of files.entries()) {
      onProgress?.({ done: index + 1, total: files.length });
      reading = await open(path);
      if (output.destroyed) return void reading?.destroy();
      if (!reading) continue;
      const compress = !ALREADY_COMPRESSED.has(extensionOf(path));
      zip.addReadStream(reading, zipName(path), { mtime: modified, mode, compress });
      await finished(reading);
    }
    const occupied = new Set([...files.map(({ path }) => path), ...folders].map(folderOf));
    for (const folder of folders) if (!occupied.has(folder)) zip.addEmptyDirectory(zipName(folder));
    zip.end({ comment: EXPORT_COMMENT, forceZip64Format: false });
  }
  addAll().catch((error: Error) => output.destroy(error));
  return output;
}
