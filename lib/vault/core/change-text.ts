import { decodeNote, encodeNote } from '../../markdown/encoding';
import type { Change } from '../../shapes/notes';
import { BULKY_BYTES } from '../../store/content';
import type { VaultPath } from '../../store/vault-path';
import { changeVault } from './change-vault';
import { assertFrontmatterSize, assertSize, assertVersion, commitChange, unchanged } from './changing';
import { notFound } from './missing';
import type { Context } from './operation';

export interface TextChange {
  path: VaultPath;
  ifVersion: number | undefined;
  reason: string | undefined;
  mustExist: boolean;
  /** The note's new text. It runs under the write lock, so changes made at the same time all land. */
  rewrite(current: string | undefined, path: VaultPath): string;
}

/** Changes a note's text and keeps its encoding. The same text makes no new version. */
export function changeText(
  request: Context,
  { path: given, ifVersion, reason, mustExist, rewrite }: TextChange,
): Promise<{ change: Change; before: string; after: string }> {
  const { limits, caller } = request;
  return changeVault(request, [given], async (context, writer) => {
    const file = (await writer.find(given)) ?? (mustExist ? await writer.followOwnMove(given) : undefined);
    const path = file?.path ?? (await writer.spell(given));
    context.offloadIf((file?.size ?? 0) > BULKY_BYTES);
    if (!file && mustExist) throw await notFound(context, given);
    assertVersion(path, file, ifVersion);

    const current = file && decodeNote(await writer.bytesOf(file));
    const before = current?.text ?? '';
    const after = rewrite(current?.text, path);
    if (file && after === before && writer.isStored(file)) return { change: unchanged(file), before, after };

    const bytes = encodeNote(after, current?.encoding);
    assertSize(limits, path, bytes.length);
    assertFrontmatterSize(limits, current?.text, after);
    context.offloadIf(bytes.length > BULKY_BYTES);
    const change = await commitChange(context, writer, {
      path,
      reason,
      isAutosave: caller.credential.kind === 'session' && reason === undefined,
      steps: [{ type: 'write', path, bytes }],
    });
    return { change, before, after };
  });
}
