import { ancestorsOf, isHiddenPath, nameOf } from '../../markdown/paths';
import type { VaultPath } from '../../store/contract/vault-path';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { unportableBecause } from '../../store/disk/platform';
import type { Context } from './operation';

/** The paths at which a step may introduce a name. A restored file, or one moved under its own name, has none. */
function namedBy(step: Step): string[] {
  if (step.type === 'move' || step.type === 'moveFolder')
    return [...ancestorsOf(step.to), ...(nameOf(step.from) === nameOf(step.to) ? [] : [step.to])];
  const isNaming = step.type === 'createFolder' || (step.type === 'write' && !step.restores);
  return isNaming && !isHiddenPath(step.path) ? [...ancestorsOf(step.path), step.path] : [];
}

/** The new names in a change that some of the owner's devices could not hold. Call it before committing. */
export async function unportableNames(
  { vault }: Context,
  writer: VaultWriter,
  steps: readonly Step[],
): Promise<{ path: string; message: string }[]> {
  const found = [];
  for (const path of new Set(steps.flatMap(namedBy)) as Set<VaultPath>) {
    const reason = unportableBecause(nameOf(path));
    if (!reason || (await writer.known(path)) || (await vault.findFolder(path))) continue;
    const message = `The name "${nameOf(path)}" ${reason}, so it may not sync to Windows or a phone. Rename it if you use the vault there.`;
    found.push({ path, message });
  }
  return found;
}
