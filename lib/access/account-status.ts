import type { Config } from '../config';
import { TephraError } from '../errors';
import type { User } from '../store/accounts/account-store';
import type { Authority } from './authority';
import type { Caller } from './caller';
import { isAdmitted } from './join-rules';

const CHECK_EVERY_MS = 500;

/** Whether the current join rules would admit the user. Users made on the command line always pass. */
export function isStillAdmitted(config: Config, { subject, profile }: User): boolean {
  return subject === null || profile === null || isAdmitted(config.access.admission, subject, profile);
}

export function isActive(config: Config, user: User): boolean {
  const isDisabled = user.disabled !== null || config.access.disabledUsers.includes(user.id.toLowerCase());
  return !isDisabled && isStillAdmitted(config, user);
}

export async function hasActiveAccount({ accounts, config }: Authority, userId: string): Promise<boolean> {
  const user = await accounts.user(userId);
  return user !== undefined && isActive(config, user);
}

export function accountDisabled(): TephraError {
  return new TephraError(
    'unauthorized',
    "This account is disabled, or no longer allowed in. Sign in again, or ask the server's operator.",
  );
}

async function stillStands(authority: Authority, { userId, credential }: Caller): Promise<boolean> {
  const { accounts } = authority;
  if (credential.kind === 'process') return true;
  if (!(await hasActiveAccount(authority, userId))) return false;
  if (credential.kind === 'company') return credential.expires > Date.now();
  if (credential.kind === 'session') return (await accounts.sessionUser(credential.id)) !== undefined;
  return ((await accounts.token(credential.id))?.expires ?? 0) > Date.now();
}

/**
 * For open streams: calls `end` when the caller's token or sign-in ends. Returns a function that stops the
 * check.
 */
export function whenAccessEnds(authority: Authority, caller: Caller, end: () => void): () => void {
  const timer = setInterval(async () => {
    if (await stillStands(authority, caller).catch(() => false)) return;
    clearInterval(timer);
    end();
  }, CHECK_EVERY_MS).unref();
  return () => clearInterval(timer);
}
