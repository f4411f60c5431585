import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';
import { splitFrontmatter } from '../../markdown/frontmatter';
import { isNotePath } from '../../markdown/paths';
import type { Change } from '../../shapes/notes';
import type { FileEntry, Step, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';
import type { Context } from './operation';

/** What the operations that change a file share. */

export function assertVersion(path: string, file: FileEntry | undefined, expected: number | undefined): void {
  const current = file?.version ?? 0;
  if (expected === undefined || expected === current) return;
  const message = !file
    ? `Nothing is at "${path}" any more. Pass if_version 0 to create it.`
    : expected === 0
      ? `"${file.path}" already exists. Read it, or choose another path.`
      : `"${file.path}" is at version ${current}, not ${expected}. Read it again and reapply the change.`;
  throw new TephraError('version_conflict', message, {
    current_version: current,
    provided_version: expected,
  });
}

export function sizeLimitOf(path: string): keyof Limits {
  return isNotePath(path) ? 'noteBytes' : 'attachmentBytes';
}

export function assertSize(limits: Limits, path: string, size: number): void {
  const limit = sizeLimitOf(path);
  if (size <= limits[limit]) return;
  const message = `"${path}" would be too large: the limit in bytes is ${describeLimit(limits, limit)}. Split it up.`;
  throw new TephraError('too_large', message);
}

/** Frontmatter that was already over the limit does not stand in the way of a change to the body. */
export function assertFrontmatterSize(limits: Limits, before: string | undefined, after: string): void {
  const frontmatterOf = (text: string): string => text.slice(0, splitFrontmatter(text).bodyOffset);
  const frontmatter = frontmatterOf(after);
  const fences = '---\r\n---\r\n'.length;
  if (Buffer.byteLength(frontmatter) - fences <= limits.frontmatterBytes) return;
  if (frontmatter === frontmatterOf(before ?? '')) return;
  const limit = describeLimit(limits, 'frontmatterBytes');
  throw new TephraError(
    'too_large',
    `The frontmatter is too large: the limit in bytes is ${limit}. Move some to the body.`,
  );
}

export async function commitChange(
  { caller }: Context,
  writer: VaultWriter,
  change: { path: VaultPath; steps: readonly Step[]; reason: string | undefined },
): Promise<Change> {
  const versions = await writer.commit(change.steps, { actor: caller.actor, reason: change.reason });
  return { status: 'ok', path: change.path, version: versions.get(change.path) };
}

export function unchanged(file: FileEntry): Change {
  return { status: 'ok', path: file.path, version: file.version };
}
