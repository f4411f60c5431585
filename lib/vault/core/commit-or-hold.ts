import { describeLimit, type Limits } from '../../config';
import { TephraError } from '../../errors';
import { splitFrontmatter } from '../../markdown/frontmatter';
import { isNotePath } from '../../markdown/paths';
import { readProperties } from '../../markdown/properties';
import type { Change } from '../../shapes/notes';
import type { VaultPath } from '../../store/contract/vault-path';
import type { FileEntry, Step, VaultWriter } from '../../store/contract/vault-store';
import { assertKeepsPinnedPrompts } from '../prompts/keep-pinned';
import { countDestroyed, draftsOf, reasonToHold } from '../review/hold';
import { assertOutsidePackages } from './node-modules';
import type { Context } from './operation';
import { keptReason } from './redact';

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

export interface Intent {
  steps: readonly Step[];
  reason: string | undefined;
  isAutosave?: boolean;
}

/**
 * Commits a change, or puts it in the owner's inbox if it needs review. Every change by an agent passes through
 * here.
 */
export async function commitOrHold(
  context: Context,
  writer: VaultWriter,
  { steps, reason, isAutosave }: Intent,
): Promise<{ versions: Map<string, number> } | { proposals: string[] }> {
  for (const step of steps) assertOutsidePackages('to' in step ? step.to : step.path);
  context.offloadIf(await writer.isHeavy(steps));
  const destroyed = context.review ? await countDestroyed(context, writer, steps) : 0;
  const author = { ...context.author, reason: keptReason(reason), isAutosave, destroyed };
  const heldBy = await reasonToHold(context, destroyed);
  if (!heldBy) {
    await assertKeepsPinnedPrompts(context, steps);
    return { versions: await writer.commit(steps, author) };
  }
  return {
    proposals: await writer.propose(await draftsOf(context, writer, steps), author, heldBy),
  };
}

export async function commitChange(
  context: Context,
  writer: VaultWriter,
  { path, ...intent }: Intent & { path: VaultPath },
): Promise<Change> {
  const result = await commitOrHold(context, writer, intent);
  return 'versions' in result
    ? { status: 'ok', path, version: result.versions.get(path) }
    : { status: 'pending', path, proposal_id: result.proposals[0] };
}

export function unchanged(file: FileEntry): Change {
  return { status: 'ok', path: file.path, version: file.version };
}
