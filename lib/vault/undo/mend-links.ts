import { decodeNote, encodeNote } from '../../markdown/encoding';
import type { FileEntry, VaultWriter } from '../../store/types';
import type { VaultPath } from '../../store/vault-path';
import type { Context } from '../core/operation';
import { planLinkRewrites } from '../move-links';
import { leavesItsPath } from './free-paths';
import { linesOf } from './later-moves';
import { bytesOf, type Rewind } from './rewind-file';

/** What a note said before a change, or nothing if it has not been touched since. */
async function linesBefore(
  { vault }: Context,
  file: FileEntry,
  changeId: number,
): Promise<Set<string> | undefined> {
  const first = await vault.history.firstSince(file.id, changeId);
  return first && new Set(linesOf(first.before && (await vault.history.content(first.before.hash))));
}

/**
 * When files move back, a link that was written under their new names must follow them. A line that
 * was there before the undone changes is left alone: it is about to be right again. Changes `rewinds`.
 */
export async function mendLaterLinks(
  context: Context,
  writer: VaultWriter,
  rewinds: Map<number, Rewind>,
  firstChange: number,
): Promise<void> {
  const moving = [...rewinds.values()].filter((rewind) => !rewind.conflict && leavesItsPath(rewind));
  const moves = new Map(moving.flatMap(({ file, target }) => (target ? [[file, target.path] as const] : [])));
  if (moves.size === 0) return;

  for (const { from, bytes } of await planLinkRewrites(context, writer, moves)) {
    const file = (await writer.find(from)) as FileEntry;
    const rewind: Rewind = rewinds.get(file.id) ?? {
      file: { ...file, isDeleted: false },
      revisions: [],
      target: file,
    };
    const old = await linesBefore(context, file, firstChange);
    const undone = rewind.target && !rewind.conflict && (await bytesOf(context, rewind.target));
    if (!old || !undone) continue;

    // Rewriting keeps the lines in step, so each can be looked up by its text.
    const [rewritten, mended] = [linesOf(bytes), new Map<string, string[]>()];
    linesOf(await writer.bytesOf(file)).forEach((line, index) => {
      if (!old.has(line)) mended.set(line, [...(mended.get(line) ?? []), rewritten[index] ?? line]);
    });
    const { text, encoding } = decodeNote(undone);
    const next = text.replace(/[^\n]+/g, (line) => mended.get(line)?.shift() ?? line);
    const path = rewind.target?.path as VaultPath;
    if (next !== text)
      rewinds.set(file.id, { ...rewind, target: { path, bytes: encodeNote(next, encoding) } });
  }
}
