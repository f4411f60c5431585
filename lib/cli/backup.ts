import type { Command } from 'commander';
import { SettingError } from '../config';
import { backUp } from '../store/upkeep/backup';
import { withProgressBar } from './progress';
import { saveStream } from './save-stream';
import { applyFlags, type Flags, subcommand } from './settings';
import { openStorage } from './storage';

async function backup(file: string, flags: Flags): Promise<void> {
  const config = applyFlags(flags);
  await openStorage(config);
  const { vaults, files, damaged, inPlace } = await withProgressBar('Backing up', (onProgress) =>
    backUp(config, (zip) => saveStream(file, zip), { onProgress }),
  );
  console.log(
    `Wrote ${file} (vaults: ${vaults}, files: ${files}). It holds everyone's notes: keep it private.`,
  );
  if (config.secret) console.log('TEPHRA_SECRET is not in it. Tokens need the same one after a restore.');
  if (inPlace > 0)
    console.log('Of a folder served with --vault it holds the history only. Copy the folder too.');
  if (damaged.length > 0)
    throw new SettingError(`These are damaged, and were left out: ${damaged.join(', ')}. Run tephra doctor.`);
}

export function backupCommand(): Command {
  return subcommand('backup', 'Write all vaults, their history and the accounts to a zip, even while serving')
    .argument('<file>', 'the zip to write')
    .action(backup);
}
