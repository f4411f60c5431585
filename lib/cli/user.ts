import { Command } from 'commander';
import { isActive, isStillAdmitted } from '../access/account-status';
import { type Authority, createAuthority } from '../access/authority';
import { SettingError } from '../config';
import { applyFlags, type Flags, subcommand } from './settings';
import { openStorage } from './storage';

async function withAccounts(flags: Flags, work: (authority: Authority) => Promise<void>): Promise<void> {
  const config = applyFlags(flags);
  await openStorage(config);
  const authority = createAuthority(config);
  await work(authority).finally(() => authority.accounts.close());
}

async function list({ accounts, config }: Authority): Promise<void> {
  for (const user of await accounts.users()) {
    const standing = isActive(config, user)
      ? 'active'
      : isStillAdmitted(config, user)
        ? 'disabled'
        : 'excluded';
    console.log([user.id, standing, user.name, user.issuer ?? '', user.subject ?? ''].join('\t').trimEnd());
  }
}

function switchCommand(name: 'disable' | 'enable', description: string): Command {
  return subcommand(name, description)
    .argument('<id>', 'as "tephra user list" prints it')
    .action((id: string, flags: Flags) =>
      withAccounts(flags, async ({ accounts }) => {
        if (!(await accounts.user(id)))
          throw new SettingError(`There is no user "${id}". "tephra user list" prints the ids.`);
        await accounts.setDisabled(id, name === 'disable');
      }),
    );
}

export function userCommand(): Command {
  return new Command('user')
    .description('List, disable and enable users')
    .addCommand(
      subcommand('list', "Print each user's id, status, name, provider and id at the provider").action(
        (flags: Flags) => withAccounts(flags, list),
      ),
    )
    .addCommand(switchCommand('disable', "Refuse a user's sign-ins and tokens, and keep their vault"))
    .addCommand(switchCommand('enable', 'Let a disabled user back in'));
}
