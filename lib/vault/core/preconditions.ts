/** The checks that an operation makes before it changes a file. */
import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';
import { splitFrontmatter } from '../../markdown/frontmatter';
import { isNotePath } from '../../markdown/paths';
import { readProperties } from '../../markdown/properties';
import type { FileEntry } from '../../store/contract/common-types';
import type { Context } from './operation';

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

/** Waits for the index, without which a move would miss links. Call it before taking the write lock. */
export async function requireIndex({ vault }: Context): Promise<void> {
  if (await vault.indexed('until done')) return;
  throw new TephraError('busy', 'The vault is not indexed yet, so links could not be kept. Try again.');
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

/** Frontmatter that was already over the limit does not block a change to the body. */
export function assertFrontmatterSize(limits: Limits, before: string | undefined, after: string): void {
  const frontmatterOf = (text: string): string => text.slice(0, splitFrontmatter(text).bodyOffset);
  const frontmatter = frontmatterOf(after);
  if (frontmatter === frontmatterOf(before ?? '')) return;
  const { yaml = { from: 0, to: 0 } } = splitFrontmatter(frontmatter);
  if (Buffer.byteLength(frontmatter.slice(yaml.from, yaml.to)) > limits.frontmatterBytes) {
    const limit = describeLimit(limits, 'frontmatterBytes');
    const message = `The frontmatter is too large: the limit in bytes is ${limit}. Move some to the body.`;
    throw new TephraError('too_large', message);
  }
  const [problem] = readProperties(frontmatter, limits).warnings;
  if (problem?.code !== 'frontmatter_too_large') return;
  const setting = problem.message.includes('aliases')
    ? ` The limit is ${describeLimit(limits, 'yamlAliases')}.`
    : '';
  throw new TephraError('too_large', `${problem.message}${setting} Simplify it.`);
}
