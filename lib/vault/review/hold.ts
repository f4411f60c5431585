import { decodeNote } from '../../markdown/encoding';
import { splitFrontmatter } from '../../markdown/frontmatter';
import type { HeldBy, ProposalKind } from '../../shapes/review';
import type { FileEntry } from '../../store/contract/common-types';
import type { ProposalDraft, StoredProposal } from '../../store/contract/proposal-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { BULKY_BYTES } from '../../workers/thresholds';
import type { Context } from '../core/operation';
import { identityOf } from './proposed-layout';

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

/** Compares with the note both as it is now and as it was when the run began, so that several small cuts add up. */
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

/** A folder's paths and hashes, stored with a proposal to detect later changes in the folder. */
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

/**
 * Turns steps into the proposals that the owner reviews. A move's link rewrites are left out, and computed when
 * it is accepted.
 */
export async function draftsOf(
  context: Context,
  writer: VaultWriter,
  steps: readonly Step[],
): Promise<ProposalDraft[]> {
  const { vault, caller } = context;
  const draft = (kind: ProposalKind, path: VaultPath, file?: FileEntry): ProposalDraft => ({
    kind,
    path,
    folders: caller.folders,
    ...(file && identityOf(file)),
  });
  // A deletion is checked against what is stored, since the edits proposed before it may be rejected.
  const asStored = async (file: FileEntry): Promise<FileEntry> => {
    const { fileId } = identityOf(file);
    const stored = fileId === undefined ? undefined : await vault.history.file(fileId);
    return stored ? { ...stored, path: file.path } : file;
  };

  const [first, last] = [steps[0], steps.at(-1)];
  if (first?.type === 'move' || first?.type === 'moveFolder')
    return [{ ...draft('move', first.from, await writer.known(first.from)), newPath: first.to }];
  if (first?.type === 'createFolder') return [draft('create_folder', first.path)];
  if (last?.type === 'deleteFolder') {
    const files = await Promise.all((await writer.contentsOf(last.path)).files.map(asStored));
    return [{ ...draft('delete_folder', last.path), base: listingOf(files) }];
  }

  const drafts: ProposalDraft[] = [];
  for (const step of steps as (Step & { path: VaultPath })[]) {
    const file = await writer.known(step.path);
    context.restartOnWorkerIf(file?.kind === 'note' && file.size > BULKY_BYTES);
    const isWrite = step.type === 'write';
    const base = file && (await writer.bytesOf(isWrite ? file : await asStored(file)));
    drafts.push({
      ...draft(isWrite ? 'write' : 'delete', step.path, file),
      base,
      ...(isWrite && { bytes: step.bytes }),
    });
  }
  return drafts;
}
