import { type Config, publicOrigin } from '../config';
import { TephraError } from '../errors';
import type { Me } from '../shapes/account';
import type { User } from '../store/accounts/account-store';
import { LOCAL_USER } from '../store/vault/location';
import type { Authority } from './authority';
import { type Caller, isOwner } from './caller';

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

/** Uses full paths, since a client starts it in another folder, and often with another PATH. */
function stdioLaunch({ dataDir, mirrorDir, mirrorDelayMs, localVault }: Config): Me['stdio'] {
  const place = ['--data', mirrorDir ?? dataDir, ...(localVault ? ['--vault', localVault] : [])];
  const mirror = {
    TEPHRA_STORAGE: 'mirror',
    TEPHRA_LIVE_DATA: dataDir,
    ...(mirrorDelayMs !== undefined && { TEPHRA_MIRROR_DELAY: String(mirrorDelayMs / 1000) }),
  };
  return {
    command: process.execPath,
    args: [...process.argv.slice(1, 2), 'mcp', ...place],
    env: mirrorDir ? mirror : undefined,
  };
}

export async function describeCaller({ accounts, config }: Authority, caller: Caller): Promise<Me> {
  const { userId, access, folders } = caller;
  const user = await accounts.user(userId);
  if (!user) throw new TephraError('unauthorized', 'This account no longer exists. Sign in again.');
  return {
    user_id: user.id,
    profile: { name: user.name, created: new Date(user.created).toISOString() },
    access,
    folders: [...folders],
    mcp_url: `${publicOrigin(config)}/api/mcp`,
    // It names the server's folders, which are the operator's business alone.
    stdio: userId === LOCAL_USER && isOwner(caller) ? stdioLaunch(config) : undefined,
  };
}
