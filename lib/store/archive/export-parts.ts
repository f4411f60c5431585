import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Limits } from '../../config';
import { isTephraError, TephraError } from '../../errors';
import { errorCode, explainDiskError } from '../disk/disk-errors';
import { CLUTTER } from './clutter';
import type { ImportSource, SourceFile } from './import-source';
import { openZip, type ZipSource, zipTooLarge } from './read-zip';

/** Notion puts an export in zips named like `Export-1f2e…-Part-1.zip`, and those in one more zip. */
const PART = /(?:^|[/_])Export(?:Block)?-(?:[^/]*Part-\d+|[\da-f-]{32,})\.zip$/i;
/** The folder that a part may have around its pages. */
const PART_FOLDER = /^(?:[\da-f-]+_)?Export(?:Block)?-[\da-f-]{8,}(?:Part-\d+)?\//i;
const MOST_PARTS = 100;

/** Returns the source's part zips, or an empty list if it contains any other file. */
export function exportPartsOf({ files }: ImportSource): SourceFile[] {
  const content = files.filter(({ path }) => !CLUTTER.test(path));
  return content.every(({ path }) => PART.test(path)) ? content : [];
}

/** Reading a zip needs random access, so the part is copied to a temporary file, which is unlinked once open. */
async function openPart(
  part: SourceFile,
  limits: Limits,
  temporaryDir: string,
  entriesBefore: number,
): Promise<ZipSource> {
  const file = join(temporaryDir, `.tephra-${randomUUID()}.tmp`);
  try {
    await writeFile(file, await part.stream(), { mode: 0o600, flag: 'wx' });
    return await openZip(file, part.size, limits, entriesBefore);
  } catch (error) {
    const isDamage = isTephraError(error)
      ? error.code === 'invalid_input'
      : !errorCode(error)?.startsWith('E');
    if (!isDamage) throw explainDiskError(error);
    throw new TephraError(
      'invalid_input',
      `"${part.path}" is damaged or incomplete. Download the export again.`,
    );
  } finally {
    await rm(file, { force: true });
  }
}

/** The parts' files as one source, under the limits of one zip. A zip within a part stays a file. */
export async function openExportParts(
  parts: readonly SourceFile[],
  limits: Limits,
  temporaryDir: string,
): Promise<ImportSource> {
  if (parts.reduce((sum, { size }) => sum + size, 0) > limits.importBytes) throw zipTooLarge(limits);
  if (parts.length > MOST_PARTS) {
    throw new TephraError(
      'too_large',
      `The export has more than ${MOST_PARTS} parts. Unpack it, and import each part.`,
    );
  }
  const opened: ZipSource[] = [];
  const close = (): void => opened.forEach((zip) => zip.close());
  try {
    for (const part of parts) {
      const entriesBefore = opened.reduce((sum, { entryCount }) => sum + entryCount, 0);
      opened.push(await openPart(part, limits, temporaryDir, entriesBefore));
    }
  } catch (error) {
    close();
    throw error;
  }

  const unwrap = <Entry extends { path: string }>(entry: Entry): Entry => ({
    ...entry,
    path: entry.path.replace(PART_FOLDER, ''),
  });
  const files = opened.flatMap((zip) => zip.files);
  return {
    files: files.map(unwrap),
    folders: opened
      .flatMap((zip) => zip.folders)
      .map((path) => `${path}/`.replace(PART_FOLDER, '').slice(0, -1))
      .filter(Boolean),
    skipped: opened.flatMap((zip) => zip.skipped),
    warnings: opened.flatMap((zip) => zip.warnings).map(unwrap),
    // The part's own wrapper is already removed. Any other top-level folder is a page or a teamspace.
    mayBeWrapped: false,
    close,
  };
}
