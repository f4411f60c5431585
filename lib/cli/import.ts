import { resolve } from 'node:path';
import type { Command } from 'commander';
import { perform } from '../vault/core/perform';
import { importVault } from '../vault/import/import-vault';
import { printFiles, withProgressBar } from './progress';
import { asUser, type Flags, vaultSubcommand } from './settings';

export function importCommand(): Command {
  return vaultSubcommand('import', 'Copy a zip or a folder into a vault')
    .argument('<path>', 'the zip or folder')
    .option('--folder <folder>', 'where in the vault to put it')
    .option('--overwrite', 'replace files that differ; history keeps the old ones')
    .action((path: string, flags: Flags & { user: string; folder?: string; overwrite?: boolean }) =>
      asUser(flags, async (services, caller) => {
        const input = { source: resolve(path), folder: flags.folder, overwrite: flags.overwrite };
        const { imported, unchanged, skipped, warnings } = await withProgressBar('Importing', (onProgress) =>
          perform(services, importVault, caller, input, { onProgress }),
        );
        printFiles('Skipped', skipped);
        printFiles('Check', warnings);
        console.log(`${imported} imported, ${unchanged} already there, ${skipped.length} skipped.`);
      }),
    );
}
