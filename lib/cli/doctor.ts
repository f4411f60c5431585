import { existsSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import { assertKnownFormats, vaultIdsIn } from '../store/upkeep/data-folder';
import { examineVault, type Finding } from '../store/upkeep/examine';
import { examineData } from '../store/upkeep/examine-data';
import { LOCAL_USER, locateVault, stateDirOf } from '../store/vault/location';
import { examineSettings } from './examine-settings';
import { printable, withProgressBar } from './progress';
import { applyFlags, type Flags, subcommand } from './settings';
import { openStorage } from './storage';

async function isWanted(): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stdout.isTTY) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  return /^y/i.test(await terminal.question('  Do that now? [y/N] ').finally(() => terminal.close()));
}

async function doctor(flags: Flags & { repair?: boolean }): Promise<void> {
  const config = applyFlags(flags);
  const left: Finding[] = [];

  async function check(subject: string, examine: () => Promise<Finding[]> | Finding[]): Promise<void> {
    const findings = await examine();
    let hasRepaired = false;
    if (findings.length === 0) console.log(`${subject}: ok`);
    for (const { problem, remedy, repair, isAdvice } of findings) {
      console.log(printable(`${subject}: ${isAdvice ? 'Note: ' : ''}${problem}`));
      console.log(`  ${repair ? 'Repair: ' : ''}${remedy}`);
      if (!repair || !(flags.repair || (await isWanted()))) continue;
      await repair();
      hasRepaired = true;
      console.log('  Done.');
    }
    left.push(...(hasRepaired ? await examine() : findings).filter(({ isAdvice }) => !isAdvice));
  }

  await check('Settings', () => [...examineSettings(config, process.env)]);
  await openStorage(config);
  assertKnownFormats(config.dataDir);
  if (existsSync(stateDirOf(config))) await check('Data folder', () => [...examineData(config)]);
  else console.log(`Data folder: ${config.dataDir} has not been used yet`);
  for (const user of new Set([...vaultIdsIn(config.dataDir), ...(config.localVault ? [LOCAL_USER] : [])])) {
    await check(`Vault ${user}`, () =>
      withProgressBar(`Checking ${user}`, (onProgress) =>
        examineVault(locateVault(config, user), {
          onProgress: process.stderr.isTTY ? onProgress : undefined,
        }),
      ),
    );
  }

  if (left.length === 0) return console.log('No problems.');
  const offer =
    !flags.repair && left.some(({ repair }) => repair) ? ' Run again with --repair to mend them.' : '';
  console.log(`Problems: ${left.length}.${offer}`);
  process.exitCode = 1;
}

export function doctorCommand(): Command {
  return subcommand('doctor', 'Check the settings, the databases, and the files against the index')
    .option('--repair', 'make every repair without asking')
    .option('--vault <dir>', 'a folder that is served in place')
    .action(doctor);
}
