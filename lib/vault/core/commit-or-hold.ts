import type { Change, Written } from '../../shapes/notes';
import type { FileEntry } from '../../store/contract/common-types';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { assertKeepsPinnedPrompts } from '../prompts/keep-pinned';
import { countDestroyed, draftsOf, reasonToHold } from '../review/hold';
import { assertNamesCanBeMirrored } from './mirrored-names';
import { unportableNames } from './name-warnings';
import { assertOutsidePackages } from './node-modules';
import type { Context } from './operation';
import { keptReason } from './redact';
import { withWarnings } from './with-warnings';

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
  if (context.isMirrored) await assertNamesCanBeMirrored(writer, steps);
  context.restartOnWorkerIf(await writer.isHeavy(steps));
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
): Promise<Written> {
  const names = await unportableNames(context, writer, intent.steps);
  const result = await commitOrHold(context, writer, intent);
  const change: Change =
    'versions' in result
      ? { status: 'ok', path, version: result.versions.get(path) }
      : { status: 'pending', path, proposal_id: result.proposals[0] };
  return withWarnings(
    change,
    names.map(({ message }) => ({ code: 'name_not_portable', message })),
  );
}

export function unchanged(file: FileEntry): Change {
  return { status: 'ok', path: file.path, version: file.version };
}
