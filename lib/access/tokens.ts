import { randomUUID } from 'node:crypto';
import { errors, jwtVerify, SignJWT } from 'jose';
import { z } from 'zod';
import { TephraError } from '../errors';
import { log } from '../log';
import { accessLevel, type IssuedToken, type TokenList, type TokenRecord } from '../shapes/account';
import { policy } from '../shapes/policy';
import type { StoredToken } from '../store/accounts/account-store';
import { parseVaultPath } from '../store/vault-path';
import type { Authority } from './authority';
import type { Caller } from './caller';
import type { Guard } from './policy/guard';
import { unknownToolIn } from './policy/policy-file';

const DAY_MS = 86_400_000;
/** "Last used" need not be exact, and a read should not wait for the disk. */
const LAST_USED_PRECISION_MS = 60_000;

export const tokenRequest = z.strictObject({
  name: z
    .string()
    .trim()
    .min(1)
    .max(100)
    .regex(/^\P{Cc}*$/u, 'must be one line of text')
    .default('Agent'),
  access: accessLevel.default('write'),
  folders: z.array(z.string()).max(100).default([]),
  days: z.number().positive().max(3650).default(90),
  policy: policy.optional(),
});

function presentToken({
  id,
  name,
  access,
  folders,
  policy,
  created,
  expires,
  lastUsed,
}: StoredToken): TokenRecord {
  const time = (milliseconds: number): string => new Date(milliseconds).toISOString();
  const last_used = lastUsed === null ? null : time(lastUsed);
  return { id, name, access, folders, policy, created: time(created), expires: time(expires), last_used };
}

export function parseFolders({ config }: Authority, folders: readonly string[]): string[] {
  return [...new Set(folders.map((folder) => parseVaultPath(folder.replace(/\/$/, ''), config.limits)))];
}

export async function issueToken(
  authority: Authority & { guard: Guard },
  userId: string,
  { name, access, folders, days, policy }: z.output<typeof tokenRequest>,
): Promise<IssuedToken> {
  const problem = policy && unknownToolIn(policy, authority.guard.toolNames);
  if (problem) throw new TephraError('invalid_input', `The policy ${problem}.`);
  const created = Date.now();
  const stored: StoredToken = {
    id: randomUUID(),
    userId,
    name,
    access,
    folders: parseFolders(authority, folders),
    policy,
    created,
    expires: created + Math.round(days * DAY_MS),
    lastUsed: null,
  };
  await authority.accounts.addToken(stored);
  const token = await new SignJWT()
    .setProtectedHeader({ alg: 'HS256', typ: 'JWT' })
    .setSubject(userId)
    .setJti(stored.id)
    .setIssuedAt(new Date(created))
    .setExpirationTime(new Date(stored.expires))
    .sign(await authority.tokenKey);
  return { ...presentToken(stored), token };
}

export async function listTokens({ accounts }: Authority, userId: string): Promise<TokenList> {
  return { tokens: (await accounts.tokensOf(userId)).map(presentToken) };
}

export async function revokeToken({ accounts }: Authority, userId: string, id: string): Promise<void> {
  if (await accounts.revokeToken(userId, id)) return;
  throw new TephraError('not_found', 'You have no such token. List your tokens to find its id.');
}

function refuse(why: string): TephraError {
  return new TephraError(
    'unauthorized',
    `The token ${why}. Create a new one in Settings or with "tephra token".`,
  );
}

/** The record, not the JWT, says what a token may do, so that revoking it holds from the next call. */
export async function callerForToken({ accounts, tokenKey }: Authority, jwt: string): Promise<Caller> {
  const options = { algorithms: ['HS256'], requiredClaims: ['sub', 'jti', 'exp'] };
  const { payload } = await jwtVerify(jwt, await tokenKey, options).catch((error: unknown) => {
    throw refuse(error instanceof errors.JWTExpired ? 'has expired' : 'is not valid');
  });
  const token = await accounts.token(String(payload.jti));
  if (!token || token.userId !== payload.sub) throw refuse('has been revoked');

  const now = Date.now();
  if (now - (token.lastUsed ?? 0) > LAST_USED_PRECISION_MS) {
    // A full disk should not stop reading.
    await accounts
      .markTokenUsed(token.id, now)
      .catch((error: unknown) => log.warn({ err: error }, 'Use not noted'));
  }
  const { id, userId, name, access, folders, policy } = token;
  return {
    userId,
    actor: { kind: 'token', id, name },
    access,
    folders,
    policy,
    credential: { kind: 'token', id },
  };
}
