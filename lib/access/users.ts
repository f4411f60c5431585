import { publicOrigin } from '../config';
import { TephraError } from '../errors';
import type { Me } from '../shapes/account';
import type { User } from '../store/accounts/account-store';
import type { Authority } from './authority';
import type { Caller } from './caller';

/** A user's id is also a folder's name, so it must be valid on every file system. */
const USER_NAME = /^[a-z0-9]([a-z0-9._-]{0,62}[a-z0-9_-])?$/i;

/** Finds the user that the command line calls `name`, or creates them. */
export async function ensureNamedUser({ accounts }: Authority, name: string): Promise<User> {
  if (!USER_NAME.test(name)) {
    throw new TephraError(
      'invalid_input',
      'A user name has 1 to 64 of the characters A-Z, a-z, 0-9, ".", "_" and "-", starts with a letter or digit, and does not end with a dot.',
    );
  }
  const user = await accounts.ensureUser(name, name);
  if (user.id !== name) {
    throw new TephraError(
      'already_exists',
      `The user "${user.id}" differs only in case. Use that name or another.`,
    );
  }
  return user;
}

export async function describeCaller(
  { accounts, config }: Authority,
  { userId, access, folders }: Caller,
): Promise<Me> {
  const user = await accounts.user(userId);
  if (!user) throw new TephraError('unauthorized', 'This account no longer exists. Sign in again.');
  return {
    user_id: user.id,
    profile: { name: user.name, created: new Date(user.created).toISOString() },
    access,
    folders: [...folders],
    mcp_url: `${publicOrigin(config)}/api/mcp`,
  };
}
