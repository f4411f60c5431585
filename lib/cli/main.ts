import { fileURLToPath } from 'node:url';
import { Command } from 'commander';
import { SettingError } from '../config';
import { isTephraError } from '../errors';
import { explainDiskError, isDamage } from '../store/disk/disk-errors';
import { isUnavailable } from '../store/vault/folder-presence';
import { VERSION } from '../version';
import { backupCommand } from './backup';
import { confirmEmptyCommand } from './confirm-empty';
import { doctorCommand } from './doctor';
import { exportCommand } from './export';
import { importCommand } from './import';
import { loginCommand } from './login';
import { mcpCommand } from './mcp';
import { reindexCommand } from './reindex';
import { restoreCommand } from './restore';
import { serveCommand } from './serve';
import { closeStorage } from './storage';
import { tokenCommand } from './token';
import { userCommand } from './user';

// The build puts the worker and Next's output beside this file.
process.env.TEPHRA_WORKER_FILE = fileURLToPath(new URL('worker.mjs', import.meta.url));

const program = new Command('tephra')
  .description('Markdown notes that people and their AI agents share')
  .version(VERSION);
const commands = [
  serveCommand(fileURLToPath(new URL('.', import.meta.url))),
  mcpCommand(),
  tokenCommand(),
  loginCommand(),
  userCommand(),
  importCommand(),
  exportCommand(),
  reindexCommand(),
  backupCommand(),
  restoreCommand(),
  doctorCommand(),
  confirmEmptyCommand(),
];
for (const command of commands) program.addCommand(command);

try {
  await program.parseAsync();
  // `serve` keeps running, and closes the storage itself when it stops.
  if (program.args[0] !== 'serve') await closeStorage();
} catch (error) {
  const isForeseen = isTephraError(error) || error instanceof SettingError;
  // Show the operator the system's original message, which names the file.
  const isDiskError = explainDiskError(error) !== error;
  const advice = isDamage(error)
    ? '. Run tephra doctor.'
    : isUnavailable(error)
      ? ' Run tephra doctor for the details.'
      : '';
  console.error(isForeseen || isDiskError ? `tephra: ${(error as Error).message}${advice}` : error);
  await closeStorage().catch(() => undefined);
  process.exit(1);
}
