import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { publicOrigin } from '../config';
import type { Authority } from './authority';
import { type Caller, personCaller } from './caller';

const LINK_LIFETIME_MS = 15 * 60_000;

function hashOf(code: string): string {
  return createHash('sha256').update(code).digest('hex');
}

/** A link that signs a browser in, once. Only its hash is stored. */
export async function createSignInLink({ accounts, config }: Authority, userId: string): Promise<string> {
  const code = randomBytes(32).toString('base64url');
  await accounts.addSignInLink(hashOf(code), userId, Date.now() + LINK_LIFETIME_MS);
  return `${publicOrigin(config)}/login?token=${code}`;
}

export function redeemSignInLink({ accounts }: Authority, code: string): Promise<string | undefined> {
  return accounts.takeSignInLink(hashOf(code));
}

export async function startSession({ accounts }: Authority, userId: string): Promise<string> {
  const id = randomUUID();
  await accounts.addSession(id, userId);
  return id;
}

export async function callerForSession({ accounts }: Authority, id: string): Promise<Caller | undefined> {
  const user = await accounts.sessionUser(id);
  return user && personCaller(user.id, { kind: 'session', id });
}
