import type { Command } from 'commander';
import { perform } from '../vault/core/perform';
import { exportVault } from '../vault/files/export-vault';
import { withProgressBar } from './progress';
import { saveStream } from './save-stream';
import { asUser, type Flags, vaultSubcommand } from './settings';

export function exportCommand(): Command {
  return vaultSubcommand('export', 'Write a whole vault to a zip')
    .argument('<file>', 'the zip to write')
    .action((file: string, flags: Flags & { user: string }) =>
      asUser({ ...flags, mustExist: true }, async (services, caller) => {
        await withProgressBar('Exporting', async (onProgress) =>
          saveStream(file, await perform(services, exportVault, caller, {}, { onProgress })),
        );
        console.log(`Wrote ${file}.`);
      }),
    );
}
