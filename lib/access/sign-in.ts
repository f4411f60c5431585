import { randomUUID } from 'node:crypto';
import { publicOrigin } from '../config';
import { hasActiveAccount, isActive } from './account-status';
import type { Authority } from './authority';
import { type Caller, personCaller } from './caller';
import { hashOf, newSecret } from './secrets';

const LINK_LIFETIME_MS = 15 * 60_000;

/** A link that signs a browser in, once. Only its hash is stored. */
export async function createSignInLink({ accounts, config }: Authority, userId: string): Promise<string> {
  const code = newSecret();
  await accounts.addSignInLink(hashOf(code), userId, Date.now() + LINK_LIFETIME_MS);
  return `${publicOrigin(config)}/login?token=${code}`;
}

export async function redeemSignInLink(authority: Authority, code: string): Promise<string | undefined> {
  const userId = await authority.accounts.takeSignInLink(hashOf(code));
  return userId !== undefined && (await hasActiveAccount(authority, userId)) ? userId : undefined;
}

export async function startSession({ accounts }: Authority, userId: string): Promise<string> {
  const id = randomUUID();
  await accounts.addSession(id, userId);
  return id;
}

export async function callerForSession(
  { accounts, config }: Authority,
  id: string,
): Promise<Caller | undefined> {
  const user = await accounts.sessionUser(id);
  return user && isActive(config, user)
    ? personCaller(user.id, { kind: 'session', id }, user.name)
    : undefined;
}
