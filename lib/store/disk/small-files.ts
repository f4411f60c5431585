import { randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { isMissing } from './disk-errors';
import { renameWhenReleased, whenReleasedSync } from './platform';

/** `undefined` if the file is missing or is not JSON. */
export function readJsonFile<T>(file: string): T | undefined {
  try {
    return (JSON.parse(whenReleasedSync(() => readFileSync(file, 'utf8'))) as T | null) ?? undefined;
  } catch (error) {
    if (isMissing(error) || error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Replaces the file atomically. */
export function writeJsonFile(file: string, value: unknown): void {
  const draft = `${file}.${randomUUID()}`;
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(draft, JSON.stringify(value), { flush: true });
    renameWhenReleased(draft, file);
  } finally {
    rmSync(draft, { force: true });
  }
}
