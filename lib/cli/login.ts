import type { Command } from 'commander';
import { createSignInLink } from '../access/sign-in';
import { asUser, type Flags, subcommand } from './settings';

export function loginCommand(): Command {
  return subcommand('login', 'Print a sign-in link that works once, within 15 minutes')
    .requiredOption('--user <name>', 'the user to sign in; created if needed')
    .option('--port <n>', 'the port that the server listens on (PORT)')
    .action((flags: Flags & { user: string }) =>
      asUser(flags, async (services, { userId }) => console.log(await createSignInLink(services, userId))),
    );
}
