import { decodeNote } from '../../markdown/encoding';
import { splitFrontmatter } from '../../markdown/frontmatter';
import type { HeldBy } from '../../shapes/review';
import { BULKY_BYTES } from '../../store/content';
import type { ProposalDraft, StoredProposal } from '../../store/proposal-types';
import type { FileEntry, Step, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';
import type { Context } from '../core/operation';

/** A file that keeps less than this share of its text is mostly emptied. */
const SHARE_KEPT = 0.25;

/** The length of a note's body and of all its text, since some notes are nothing but properties. */
function substance(bytes: Uint8Array): number[] {
  const { text } = decodeNote(bytes);
  return [text.slice(splitFrontmatter(text).bodyOffset).trim().length, text.trim().length];
}

function isMostlyGone(before: number[], after: number[]): boolean {
  return before.some((length, index) => (after[index] ?? 0) < length * SHARE_KEPT);
}

/** Measured against the note as it is and as the run found it, so that several smaller cuts count too. */
async function empties(
  { vault, limits, author }: Context,
  writer: VaultWriter,
  file: FileEntry,
  bytes: Uint8Array,
): Promise<boolean> {
  if (file.kind !== 'note' || file.size > limits.noteBytes) return isMostlyGone([file.size], [bytes.length]);
  const left = substance(bytes);
  if (bytes.length >= file.size && Math.min(...left) >= file.size * SHARE_KEPT) return false;
  const current = substance(await writer.bytesOf(file));
  if (isMostlyGone(current, left)) return true;
  const first = author.run ? await vault.history.firstInRun(file.id, author.run) : undefined;
  const found = first?.before && (await vault.history.content(first.before.hash));
  return !!found && isMostlyGone(substance(found), left) && !isMostlyGone(substance(found), current);
}

/** How many files the steps delete or mostly empty. */
export async function countDestroyed(
  context: Context,
  writer: VaultWriter,
  steps: readonly Step[],
): Promise<number> {
  if (steps[0]?.type === 'move' || steps[0]?.type === 'moveFolder') return 0;
  let count = steps.filter(({ type }) => type === 'delete').length;
  for (const step of steps) {
    if (step.type !== 'write') continue;
    const file = await writer.known(step.path);
    if (file && (await empties(context, writer, file, step.bytes))) count += 1;
  }
  return count;
}

/** Why a change must wait for the owner, if it must. */
export async function reasonToHold(
  { vault, author, review }: Context,
  destroyed: number,
): Promise<HeldBy | undefined> {
  if (review?.heldBy) return review.heldBy;
  if (!review?.brake || destroyed === 0) return undefined;
  const earlier = author.run ? (await vault.history.tally(author.run)).destroyed : 0;
  return earlier + destroyed > review.brake ? 'brake' : undefined;
}

/** Stands for a folder's contents, so that a change in it since the proposal can be told. */
function listingOf(files: readonly FileEntry[]): Uint8Array {
  return Buffer.from(JSON.stringify(files.map(({ path, hash }) => [path, hash])));
}

/** The hash of each file, by its path, that was in a folder when its deletion was proposed. */
export async function readListing(
  { vault }: Context,
  { baseHash = '' }: StoredProposal,
): Promise<Map<string, string>> {
  const listing = Buffer.from((await vault.history.content(baseHash)) ?? '[]').toString();
  return new Map(JSON.parse(listing) as [string, string][]);
}

/** The steps as the owner reviews them. A move's link rewrites are worked out afresh when it is accepted. */
export async function draftsOf(
  context: Context,
  writer: VaultWriter,
  steps: readonly Step[],
  stackedOn?: Uint8Array,
): Promise<ProposalDraft[]> {
  const [first, last] = [steps[0], steps.at(-1)];
  if (first?.type === 'move' || first?.type === 'moveFolder') {
    return [
      { kind: 'move', path: first.from, newPath: first.to, fileId: (await writer.known(first.from))?.id },
    ];
  }
  if (first?.type === 'createFolder') return [{ kind: 'create_folder', path: first.path }];
  if (last?.type === 'deleteFolder') {
    return [
      { kind: 'delete_folder', path: last.path, base: listingOf((await writer.contentsOf(last.path)).files) },
    ];
  }

  const drafts: ProposalDraft[] = [];
  for (const step of steps as (Step & { path: VaultPath })[]) {
    const file = await writer.known(step.path);
    context.offloadIf(file?.kind === 'note' && file.size > BULKY_BYTES);
    const draft = {
      path: step.path,
      fileId: file?.id,
      base: stackedOn ?? (file && (await writer.bytesOf(file))),
    };
    drafts.push(
      step.type === 'write' ? { ...draft, kind: 'write', bytes: step.bytes } : { ...draft, kind: 'delete' },
    );
  }
  return drafts;
}
