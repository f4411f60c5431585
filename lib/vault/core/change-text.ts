import { decodeNote, encodeNote } from '../../markdown/encoding';
import type { Written } from '../../shapes/notes';
import type { VaultPath } from '../../store/contract/vault-path';
import { isHeavy, isHeavyNote, workOf } from '../../workers/thresholds';
import { changeVault } from './change-vault';
import { commitChange, unchanged } from './commit-or-hold';
import { notFound } from './not-found';
import type { Context } from './operation';
import { assertFrontmatterSize, assertSize, assertVersion } from './preconditions';

/** An edit also parses the note to find its place and to check the result, which about doubles the work. */
const EDIT_FACTOR = 2;

export interface TextChange {
  path: VaultPath;
  ifVersion: number | undefined;
  reason: string | undefined;
  mustExist: boolean;
  /** For an edit of part of the note, the text that it puts in. */
  editText?: string;
  /**
   * Returns the note's new text. It runs under the write lock, so concurrent changes do not overwrite each
   * other.
   */
  rewrite(current: string | undefined, path: VaultPath): string;
}

/** Changes a note's text and keeps its encoding. The same text makes no new version. */
export function changeText(
  request: Context,
  { path: given, ifVersion, reason, mustExist, editText, rewrite }: TextChange,
): Promise<{ change: Written; before: string; after: string }> {
  const { limits, caller } = request;
  return changeVault(request, [given], async (context, writer) => {
    const file = (await writer.find(given)) ?? (mustExist ? await writer.followOwnMove(given) : undefined);
    const path = file?.path ?? (await writer.spell(given));
    context.restartOnWorkerIf(isHeavy(file?.size ?? 0));
    if (!file && mustExist) throw await notFound(context, given);
    assertVersion(path, file, ifVersion);

    const base = file && (await writer.bytesOf(file));
    const work = workOf(base ?? '');
    context.restartOnWorkerIf(
      isHeavy(editText === undefined ? work : EDIT_FACTOR * (work + workOf(editText))),
    );
    const current = base && decodeNote(base);
    const before = current?.text ?? '';
    const after = rewrite(current?.text, path);
    if (file && after === before && writer.isStored(file)) return { change: unchanged(file), before, after };

    const bytes = encodeNote(after, current?.encoding);
    assertSize(limits, path, bytes.length);
    assertFrontmatterSize(limits, current?.text, after);
    context.restartOnWorkerIf(isHeavyNote(bytes));
    const change = await commitChange(context, writer, {
      path,
      reason,
      isAutosave: caller.credential.kind === 'session' && reason === undefined,
      steps: [{ type: 'write', path, bytes }],
    });
    return { change, before, after };
  });
}
