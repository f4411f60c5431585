import { decodeNote, encodeNote } from '../../markdown/encoding';
import type { StoredChange } from '../../store/contract/history-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Context } from '../core/operation';
import { folderMoveOf, followFolders } from '../core/renamed-folders';

/** The paths and links that a later move changed do not count as edits. */

export type Follow = (path: VaultPath, changeId: number) => Promise<VaultPath>;

/**
 * Returns a function that follows a path through later folder moves by others. Folders that `changes` moved are
 * not followed.
 */
export async function folderFollower(context: Context, changes: readonly StoredChange[]): Promise<Follow> {
  const own = new Set(changes.map(({ id }) => id));
  const placed = new Set(changes.flatMap((change) => folderMoveOf(change)?.to ?? []));
  const others = (await context.vault.history.folderChangesSince(changes[0]?.at ?? Date.now())).filter(
    (change) => {
      const move = folderMoveOf(change);
      return move && !own.has(change.id) && !placed.has(move.from);
    },
  );
  return async (path, changeId) =>
    others.length === 0
      ? path
      : followFolders(context, path, async () => others.filter(({ id }) => id > changeId));
}

export const linesOf = (bytes: Uint8Array | undefined): string[] =>
  bytes ? decodeNote(bytes).text.split('\n') : [];

/** An earlier text of a note, with each line as the moves after `version` rewrote it. */
export async function relinked(
  { vault: { history } }: Context,
  fileId: number,
  version: number,
  bytes: Uint8Array,
): Promise<Uint8Array> {
  const rewrites = await history.linkRewritesAfter(fileId, version);
  if (rewrites.length === 0) return bytes;
  let lines = linesOf(bytes);
  for (const { before, hash = '' } of rewrites) {
    const after = linesOf(await history.content(hash));
    const old = linesOf(await history.content(before?.hash ?? ''));
    const rewritten = new Map(old.map((line, index) => [line, after[index]]));
    lines = lines.map((line) => rewritten.get(line) ?? line);
  }
  return encodeNote(lines.join('\n'), decodeNote(bytes).encoding);
}
