import type { Command } from 'commander';
import { isUnavailable } from '../store/vault/folder-presence';
import { perform } from '../vault/core/perform';
import { rebuildIndex } from '../vault/health/index-health';
import { printFiles, withProgressBar } from './progress';
import { asUser, type Flags, subcommand, userNames } from './settings';

export function reindexCommand(): Command {
  return subcommand('reindex', 'Read every file into the index again; history is kept')
    .option('--user <name>', "whose vault; everyone's by default")
    .option('--vault <dir>', 'a folder that is served in place')
    .action(async (flags: Flags & { user?: string }) => {
      for (const user of flags.user ? [flags.user] : await userNames(flags)) {
        await asUser({ ...flags, user, mustExist: true }, async (services, caller) => {
          const { note_count, skipped } = await withProgressBar(`Indexing ${user}`, (onProgress) =>
            perform(services, rebuildIndex, caller, {}, { onProgress }),
          );
          printFiles('Skipped', skipped);
          console.log(`${user}: ${note_count} notes indexed.`);
        }).catch((error: unknown) => {
          if (!isUnavailable(error)) throw error;
          // Report it and go on with the other vaults.
          console.error(`tephra: ${user}: ${error.message}`);
          process.exitCode = 1;
        });
      }
    });
}
