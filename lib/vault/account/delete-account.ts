import { hasActiveAccount } from '../../access/account-status';
import { vaultIdOf } from '../../access/caller';
import { log } from '../../log';
import { isUnavailable } from '../../store/vault/folder-presence';
import type { Services } from '../core/services';

/**
 * Refuses while the vault's folder is unavailable, since its files would outlive the account. Other faults are
 * ignored.
 */
async function assertFilesAreThere({ vaults }: Services, userId: string): Promise<void> {
  try {
    const { vault, location, release } = await vaults.lease(vaultIdOf(userId));
    await (location.inPlace ? Promise.resolve() : vault.assertAvailable()).finally(release);
  } catch (error) {
    if (isUnavailable(error)) throw error;
  }
}

/** Deletes a user with their files, history, activity, tokens and sign-ins. */
export async function deleteAccount(services: Services, userId: string): Promise<void> {
  const { accounts, vaults } = services;
  await assertFilesAreThere(services, userId);
  // Disabling stops new calls and ends open streams. The account is removed last, so that no files outlive it.
  await accounts.setDisabled(userId, true);
  try {
    await vaults.remove(vaultIdOf(userId), () => hasActiveAccount(services, userId));
  } catch (error) {
    await accounts.setDisabled(userId, false);
    throw error;
  }
  await accounts.removeUser(userId);
  log.info({ user: userId }, 'An account was deleted');
}
