import { existsSync } from 'node:fs';
import type { Readable } from 'node:stream';
import type { Command } from 'commander';
import { SettingError } from '../config';
import { backUp } from '../store/upkeep/backup';
import { ABSENCES } from '../store/vault/folder-presence';
import { printable, withProgressBar } from './progress';
import { saveStream } from './save-stream';
import { applyFlags, type Flags, subcommand } from './settings';
import { openStorage } from './storage';

async function backup(wanted: string, flags: Flags): Promise<void> {
  const config = applyFlags(flags);
  await openStorage(config);
  let file = wanted;
  function save(zip: Readable, isWhole: boolean): Promise<void> {
    // Do not replace an earlier backup with an incomplete one: it may hold the last good copy.
    if (!isWhole && existsSync(wanted)) file = `${wanted.replace(/\.zip$/i, '')}.incomplete.zip`;
    return saveStream(file, zip);
  }
  const { vaults, files, damaged, unavailable, skipped, inPlace } = await withProgressBar(
    'Backing up',
    (onProgress) => backUp(config, save, { onProgress }),
  );
  console.log(
    `Wrote ${file} (vaults: ${vaults}, files: ${files}). It holds everyone's notes: keep it private.`,
  );
  for (const { path, reason } of skipped) console.log(printable(`Left out ${path}: ${reason}`));
  if (config.secret)
    console.log('The backup does not include TEPHRA_SECRET. Keep it: tokens need it after a restore.');
  if (inPlace > 0)
    console.log('For a folder served with --vault, the backup holds only the history. Copy the folder too.');
  const faults = [
    ...(damaged.length > 0 ? [`These are damaged, and were left out: ${damaged.join(', ')}.`] : []),
    ...unavailable.map(
      ({ user, absence }) =>
        `The vault of ${user} is unavailable, so its files were left out: its folder ${ABSENCES[absence]}.`,
    ),
  ];
  if (faults.length > 0) throw new SettingError(`${faults.join(' ')} Run tephra doctor.`);
}

export function backupCommand(): Command {
  return subcommand('backup', 'Write all vaults, their history and the accounts to a zip, even while serving')
    .argument('<file>', 'the zip to write')
    .action(backup);
}
