import type { Command } from 'commander';
import { perform } from '../vault/core/perform';
import { confirmEmpty } from '../vault/health/index-health';
import { asUser, type Flags, vaultSubcommand } from './settings';

export function confirmEmptyCommand(): Command {
  return vaultSubcommand(
    'confirm-empty',
    'Say that a missing or empty vault folder was emptied on purpose',
  ).action((flags: Flags & { user: string }) =>
    asUser({ ...flags, mustExist: true }, async (services, caller) => {
      const { deleted_count } = await perform(services, confirmEmpty, caller, {});
      console.log(`The vault is available. Files recorded as deleted: ${deleted_count}.`);
    }),
  );
}
