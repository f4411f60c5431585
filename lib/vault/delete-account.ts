import { hasActiveAccount } from '../access/standing';
import { log } from '../log';
import type { Services } from './core/services';

/** Deletes a user with their files, history, activity, tokens and sign-ins. */
export async function deleteAccount(services: Services, userId: string): Promise<void> {
  const { accounts, vaults } = services;
  // This stops new calls and ends open streams. The record goes last, so that no files outlive it.
  await accounts.setDisabled(userId, true);
  try {
    await vaults.remove(userId, () => hasActiveAccount(services, userId));
  } catch (error) {
    await accounts.setDisabled(userId, false);
    throw error;
  }
  await accounts.removeUser(userId);
  log.info({ user: userId }, 'An account was deleted');
}
