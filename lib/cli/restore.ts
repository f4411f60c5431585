import type { Command } from 'commander';
import { restoreBackup } from '../store/upkeep/restore-backup';
import { printable, withProgressBar } from './progress';
import { applyFlags, type Flags, subcommand } from './settings';
import { openStorage } from './storage';

async function restore(file: string, flags: Flags & { force?: boolean }): Promise<void> {
  const config = applyFlags(flags);
  await openStorage(config);
  const { aside, lacks } = await withProgressBar('Restoring', (onProgress) =>
    restoreBackup(config.dataDir, file, { force: flags.force, onProgress }),
  );
  console.log(`Restored ${file} to ${config.mirrorDir ?? config.dataDir}.`);
  if (aside) console.log(`What was there is now in ${aside}. Tokens revoked since the backup work again.`);
  if (aside && config.mirrorDir) console.log('That folder is not mirrored. Copy it if you want to keep it.');
  if (lacks.length > 0)
    console.log(printable(`This backup was incomplete. It lacks ${lacks.join(', ')}. Run tephra doctor.`));
}

export function restoreCommand(): Command {
  return subcommand('restore', 'Restore a backup into a data folder; stop its server first')
    .argument('<file>', 'a zip from tephra backup')
    .option('--force', 'move existing data aside')
    .action(restore);
}
