import { TephraError } from '../../errors';
import type { ConflictKind } from '../../shapes/activity';
import type { Warning } from '../../shapes/notes';
import type { FileState, KnownFile, Revision } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import { mergeFile, sameBytes, type Versions } from '../core/merge-notes';
import type { Context } from '../core/operation';
import { relinked } from './later-moves';

/** The path and content that a file should get. `bytes` is set only for merged content that is not in history. */
export type Target = { path: VaultPath } & (
  { hash: string; bytes?: undefined } | { bytes: Uint8Array; hash?: undefined }
);

/** What an undo does to one file. */
export interface Rewind {
  file: KnownFile;
  revisions: Revision[];
  /** Absent if the file is to be deleted. With a conflict, the result if the owner chooses to undo anyway. */
  target: Target | undefined;
  conflict?: ConflictKind;
  /** About links that could not be rewritten. */
  warnings?: Warning[];
}

/** Consecutive revisions that are all being undone, treated as one. */
interface Stretch {
  before: FileState | undefined;
  after: FileState | undefined;
  /** The version of its last revision. */
  version: number;
  /** If it only rewrote links: the id of the change whose move caused that. */
  rewriteFor?: number;
}

function sameState(a: FileState | undefined, b: FileState | undefined): boolean {
  return a?.path === b?.path && a?.hash === b?.hash;
}

function stretchesOf(revisions: Revision[], linkRewrites: ReadonlySet<number>): Stretch[] {
  const stretches: Stretch[] = [];
  for (const { before, path, hash, action, changeId, version } of revisions) {
    const after = hash === undefined ? undefined : { path, hash };
    const rewriteFor = action === 'update' && linkRewrites.has(changeId) ? changeId : undefined;
    const last = stretches.at(-1);
    if (last && !last.rewriteFor && !rewriteFor && sameState(last.after, before))
      Object.assign(last, { after, version });
    else stretches.push({ before, after, version, rewriteFor });
  }
  return stretches;
}

export async function bytesOf({ vault, limits }: Context, target: Target): Promise<Uint8Array | undefined> {
  return (
    target.bytes ??
    (await vault.history.content(target.hash)) ??
    onlyOnDisk(vault, target, limits.attachmentBytes)
  );
}

/** An attachment that came from disk enters history only when it is replaced. */
async function onlyOnDisk(
  vault: Context['vault'],
  { hash }: Target,
  maxBytes: number,
): Promise<Uint8Array | undefined> {
  const path = hash && (await vault.history.pathHolding(hash));
  return path ? vault.raw.read(path, maxBytes) : undefined;
}

export async function requireBytes(context: Context, target: Target): Promise<Uint8Array> {
  const bytes = await bytesOf(context, target);
  if (bytes) return bytes;
  throw new TephraError(
    'too_large',
    `"${target.path}" is too large to move out of the way. Move it back yourself.`,
  );
}

export interface MoveChanges {
  /** The changes that moved files, and so rewrote links. */
  all: ReadonlySet<number>;
  /** Those with a move that is not being undone. Their link rewrites must stay. */
  held: ReadonlySet<number>;
}

/** Whether a file still has the content of `version`, apart from links that moves have rewritten. */
async function isAsLeft(
  context: Context,
  file: KnownFile,
  version: number,
  left: FileState,
  now: Target,
): Promise<boolean> {
  if (now.hash === left.hash) return true;
  if (file.kind !== 'note') return false;
  const [then, current] = [await context.vault.history.content(left.hash), await bytesOf(context, now)];
  return !!then && !!current && sameBytes(await relinked(context, file.id, version, then), current);
}

async function mergeBack(
  context: Context,
  file: KnownFile,
  version: number,
  { base, current, wanted }: Versions,
): Promise<ReturnType<typeof mergeFile>> {
  const merge = (sides: Versions): ReturnType<typeof mergeFile> =>
    mergeFile(file.path, sides, context.limits, true);
  const plain = merge({ base, current, wanted });
  if (plain.isClean || file.kind !== 'note') return plain;
  const update = (bytes: Uint8Array): Promise<Uint8Array> => relinked(context, file.id, version, bytes);
  return merge({ base: await update(base), current, wanted: await update(wanted) });
}

/** Undoes a file's revisions one by one, newest first, starting from its current content. */
export async function rewindFile(
  context: Context,
  file: KnownFile,
  revisions: Revision[],
  moves: MoveChanges,
): Promise<Rewind> {
  const { history } = context.vault;
  let target: Target | undefined = file.isDeleted ? undefined : { path: file.path, hash: file.hash };
  let conflict: ConflictKind | undefined;

  for (const { before, after, version, rewriteFor } of stretchesOf(revisions, moves.all).reverse()) {
    if (sameState(before, after) || (rewriteFor && (moves.held.has(rewriteFor) || !target))) continue;
    if (!before) {
      if (target && after && !(await isAsLeft(context, file, version, after, target))) conflict ??= 'edited';
      else if (target && target.path !== after?.path) conflict ??= 'moved';
      target = undefined;
    } else if (!after) {
      if (target && target.hash !== before.hash) conflict ??= 'edited';
      target = { path: target?.path ?? before.path, hash: before.hash };
    } else if (!target) {
      conflict ??= 'deleted';
      target = before;
    } else {
      const wasMoved = before.path !== after.path;
      if (wasMoved && target.path !== after.path && target.path !== before.path) conflict ??= 'moved';
      const path: VaultPath = wasMoved ? before.path : target.path;
      if (before.hash === after.hash) target = { ...target, path };
      else if (target.hash === after.hash) target = { path, hash: before.hash };
      else {
        const current = await bytesOf(context, target);
        const [base, wanted] = [await history.content(after.hash), await history.content(before.hash)];
        if (!current || !base || !wanted) return { file, revisions, target, conflict: 'history_gone' };
        const { bytes, isClean } = await mergeBack(context, file, version, { base, current, wanted });
        // Someone has since edited a line whose link was rewritten. That is no conflict: `mendLinks` corrects
        // the link afterwards.
        if (!isClean && rewriteFor) continue;
        if (!isClean) conflict ??= 'edited';
        target = { path, bytes };
      }
    }
  }

  const needsContent = target?.hash !== undefined && (file.isDeleted || target.hash !== file.hash);
  if (needsContent && !(await history.content(target?.hash ?? ''))) conflict = 'history_gone';
  return { file, revisions, target, conflict };
}
