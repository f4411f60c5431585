import * as z from 'zod';
import { TephraError } from '../../errors';
import { decodeNote, encodeNote } from '../../markdown/encoding';
import { keepLineEnds } from '../../markdown/line-ends';
import { isPackagePath } from '../../markdown/paths';
import type { KnownFile, Revision, StoredChange } from '../../store/contract/history-types';
import type { VaultWriter } from '../../store/contract/writer-types';
import { text, version } from '../core/fields';
import { outsidePackages } from '../core/node-modules';
import type { Context } from '../core/operation';
import { assertSize } from '../core/preconditions';
import { findBlocked, freePathNear } from './free-paths';
import type { Follow } from './later-moves';
import { mendLinks } from './mend-links';
import { bytesOf, type Rewind, rewindFile } from './rewind-file';

/** The owner's answer to a conflict. `content` is a text of their own. */
export const settlement = z.strictObject({
  file_id: z.number().int(),
  version,
  choice: z.enum(['keep', 'undo']),
  content: text.optional(),
});
type Settlement = z.infer<typeof settlement>;

/** The file as it is now, with any change made to it on disk recorded. */
async function currentFile({ vault }: Context, writer: VaultWriter, id: number): Promise<KnownFile> {
  const known = (await vault.history.file(id)) as KnownFile;
  await writer.find(known.path);
  return (await vault.history.file(id)) as KnownFile;
}

async function settle(
  context: Context,
  rewind: Rewind,
  { version, choice, content }: Settlement,
): Promise<Rewind> {
  const { file, revisions } = rewind;
  if (version !== file.version) {
    throw new TephraError(
      'version_conflict',
      `"${file.path}" has changed since the preview. Preview the undo again.`,
      {
        current_version: file.version,
        provided_version: version,
      },
    );
  }
  if (choice === 'keep') return { file, revisions, target: file.isDeleted ? undefined : file };
  if (content === undefined || file.kind !== 'note')
    return rewind.conflict === 'history_gone' ? rewind : { ...rewind, conflict: undefined };

  const current = decodeNote((await bytesOf(context, file)) ?? new Uint8Array());
  const bytes = encodeNote(keepLineEnds(current.text, content), current.encoding);
  assertSize(context.limits, file.path, bytes.length);
  return { file, revisions, target: { path: rewind.target?.path ?? file.path, bytes } };
}

function stays({ file, target, conflict }: Rewind): boolean {
  return !file.isDeleted && (conflict !== undefined || target === file);
}

/** Works out what undoing these changes would do to each file, without changing anything. */
export async function planUndo(
  context: Context,
  writer: VaultWriter,
  changes: readonly StoredChange[],
  settlements: readonly Settlement[],
  follow: Follow,
): Promise<Rewind[]> {
  const byFile = new Map<number, Revision[]>();
  const [all, held] = [new Set<number>(), new Set<number>()];
  for (const { id, isUndo } of changes) {
    for (const revision of await context.vault.history.revisionsOf(id)) {
      if (revision.isUndone) continue;
      // The edits of a move are only link rewrites. That is not so for an undo that moved files.
      if (revision.action === 'move' && !isUndo) all.add(id);
      const before = revision.before && { ...revision.before, path: await follow(revision.before.path, id) };
      const followed = { ...revision, before, path: await follow(revision.path, id) };
      byFile.set(revision.fileId, [...(byFile.get(revision.fileId) ?? []), followed]);
    }
  }
  const files: KnownFile[] = [];
  for (const id of byFile.keys()) files.push(await currentFile(context, writer, id));
  const settled = new Map(settlements.map((answer) => [answer.file_id, answer]));

  // A file that cannot move back may block another file's old path, and links to it must stay. Repeat until
  // nothing more is blocked.
  const blocked = new Set<number>();
  for (;;) {
    const rewinds = new Map<number, Rewind>();
    for (const file of files) {
      let rewind = await rewindFile(context, file, byFile.get(file.id) ?? [], { all, held });
      const answer = settled.get(file.id);
      if (answer) rewind = await settle(context, rewind, answer);
      if (rewind.target && isPackagePath(rewind.target.path))
        rewind.target = { ...rewind.target, path: outsidePackages(rewind.target.path) };
      if (blocked.has(file.id) && rewind.target) {
        if (answer)
          rewind.target = { ...rewind.target, path: await freePathNear(context, rewind.target.path) };
        else rewind.conflict ??= 'path_taken';
      }
      rewinds.set(file.id, rewind);
    }

    const known = blocked.size + held.size;
    const going = [...rewinds.values()].filter(({ conflict }) => !conflict);
    for (const { file } of await findBlocked(context, writer, going)) blocked.add(file.id);
    for (const rewind of rewinds.values()) {
      if (!stays(rewind) && !blocked.has(rewind.file.id)) continue;
      for (const { action, changeId } of rewind.revisions) if (action === 'move') held.add(changeId);
    }
    if (blocked.size + held.size > known) continue;

    await mendLinks(context, writer, rewinds, changes[0]?.id ?? 0);
    return [...rewinds.values()];
  }
}
