import type { VaultPath } from '../../store/contract/vault-path';
import type { VaultStore } from '../../store/contract/vault-store';
import type { Step } from '../../store/contract/writer-types';
import { WELCOME_NOTES } from './welcome-notes';

/** Adds the welcome notes only to a vault that has never held a file. One that its owner emptied stays empty. */
export async function welcomeIfNew(vault: VaultStore): Promise<void> {
  const isNew = async (): Promise<boolean> => (await vault.history.isEmpty()) && (await vault.raw.isEmpty());
  if (!(await isNew())) return;
  await vault.indexed('until done');
  await vault.write(async (writer) => {
    if (!(await isNew())) return;
    const steps = Object.entries(WELCOME_NOTES).map(([path, text]): Step => ({
      type: 'write',
      path: path as VaultPath,
      bytes: Buffer.from(text),
    }));
    await writer.commit(steps, {
      actor: { kind: 'system', id: 'tephra', name: 'tephra' },
      reason: 'Welcome',
    });
  });
}
