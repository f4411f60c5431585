import { type Command, Option } from 'commander';
import { issueToken, tokenRequest } from '../access/tokens';
import { accessLevel } from '../shapes/account';
import { parseArguments } from '../vault/core/arguments';
import { asUser, type Flags, subcommand } from './settings';

type TokenFlags = Flags & {
  user: string;
  name?: string;
  access?: string;
  folder?: string[];
  days?: string;
  policy?: string;
  link?: boolean;
};

export function tokenCommand(): Command {
  return subcommand('token', 'Print a token for an agent, and make the user if needed')
    .requiredOption('--user <name>', 'whose vault it opens')
    .option('--name <label>', "the agent's name in history")
    .addOption(new Option('--access <level>', 'what it may do').choices(accessLevel.options).default('write'))
    .option('--folder <folder>', 'limit it to a folder; may be repeated', (folder, others?: string[]) => [
      ...(others ?? []),
      folder,
    ])
    .option('--days <n>', 'how long it lasts', '90')
    .option('--policy <json>', 'its own limits and rules, such as {"all":{"scan":"strict"}}')
    .option(
      '--link',
      'for clients that cannot set headers: the token works only in the URL, as /api/mcp?token=TOKEN',
    )
    .action(async (flags: TokenFlags) => {
      const { name, access, folder: folders, days, policy, link } = flags;
      const request = parseArguments(tokenRequest, { name, access, folders, days, policy, link });
      await asUser(flags, async (services, { userId }) =>
        console.log((await issueToken(services, userId, request)).token),
      );
    });
}
