import { foldName } from '../../markdown/paths';
import { ChangedOnDisk } from '../disk/disk-errors';
import { isHeld, whenReleased } from '../disk/platform';
import type { VaultFolder } from '../disk/vault-folder';
import type { DiskStep } from './journal';

/**
 * Carries out a change's steps on disk, and adds a second name for each replaced file to `spares`. It awaits
 * nothing unless a file is held. After such a wait, each remaining step checks its file again: the program that
 * held one may have been saving it.
 */
export async function applySteps(
  disk: VaultFolder,
  steps: readonly DiskStep[],
  staged: ReadonlyMap<string, string>,
  spares: Map<DiskStep, string>,
): Promise<void> {
  const carryOut = (step: DiskStep): void => {
    const spare = 'before' in step && step.before !== null && !spares.has(step) && disk.spare(step.path);
    if (spare) spares.set(step, spare);
    apply(disk, step, staged);
  };
  let done = 0;
  try {
    for (const step of steps) {
      carryOut(step);
      done += 1;
    }
  } catch (error) {
    if (!isHeld(error)) throw error;
  }
  for (const step of steps.slice(done)) {
    await whenReleased(async () => {
      if (!(await isAsPlanned(disk, step))) throw new ChangedOnDisk();
      carryOut(step);
    });
  }
}

/** Compares contents, since the change's earlier steps alter stamps. */
async function isAsPlanned(disk: VaultFolder, step: DiskStep): Promise<boolean> {
  if (step.act === 'rename') return foldName(step.from) === foldName(step.to) || !disk.stat(step.to);
  if (!('before' in step)) return true;
  if (step.before === null) return !disk.stat(step.path);
  const stamp = disk.quickStamp(step.path);
  return (await disk.hash(step.path)) === step.before && disk.quickStamp(step.path) === stamp;
}

function apply(disk: VaultFolder, step: DiskStep, staged: ReadonlyMap<string, string>): void {
  switch (step.act) {
    case 'write':
      return disk.install(staged.get(step.path) as string, step.path);
    case 'remove':
      return disk.remove(step.path);
    case 'rename':
      return disk.rename(step.from, step.to);
    case 'makeFolder':
      return disk.makeFolder(step.path);
    case 'removeFolder':
      return disk.removeFolderIfEmpty(step.path);
  }
}
