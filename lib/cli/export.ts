import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import { SettingError } from '../config';
import { isMissing } from '../store/disk/disk-errors';
import { perform } from '../vault/core/perform';
import { exportVault } from '../vault/export-vault';
import { withProgressBar } from './progress';
import { asUser, type Flags, vaultSubcommand } from './settings';

export function exportCommand(): Command {
  return vaultSubcommand('export', 'Write a whole vault to a zip')
    .argument('<file>', 'the zip to write')
    .action((file: string, flags: Flags & { user: string }) =>
      asUser({ ...flags, mustExist: true }, async (services, caller) => {
        // An export that fails leaves an earlier one of the same name whole.
        const draft = `${file}.${process.pid}.part`;
        try {
          await withProgressBar('Exporting', async (onProgress) => {
            const zip = await perform(services, exportVault, caller, {}, { onProgress });
            await pipeline(zip, createWriteStream(draft, { mode: 0o600, flush: true }));
          });
          await rename(draft, file);
        } catch (error) {
          throw isMissing(error)
            ? new SettingError(`Could not write ${file}: ${(error as Error).message}`)
            : error;
        } finally {
          await rm(draft, { force: true });
        }
        console.log(`Wrote ${file}.`);
      }),
    );
}
