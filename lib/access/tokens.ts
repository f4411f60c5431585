import { randomUUID } from 'node:crypto';
import { SignJWT } from 'jose';
import * as z from 'zod';
import { publicOrigin } from '../config';
import { TephraError } from '../errors';
import { accessLevel, type IssuedToken, type TokenList, type TokenRecord } from '../shapes/account';
import { policy } from '../shapes/policy';
import type { StoredToken } from '../store/accounts/account-store';
import { parseVaultPath } from '../store/contract/vault-path';
import type { Authority } from './authority';
import type { Guard } from './policy/guard';
import { unknownToolIn } from './policy/policy-file';

export const DAY_MS = 86_400_000;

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
  link: z.boolean().default(false),
});

function presentToken({ userId, created, expires, lastUsed, ...terms }: StoredToken): TokenRecord {
  const time = (milliseconds: number): string => new Date(milliseconds).toISOString();
  const last_used = lastUsed === null ? null : time(lastUsed);
  return { ...terms, created: time(created), expires: time(expires), last_used };
}

export function parseFolders({ config }: Authority, folders: readonly string[]): string[] {
  return [...new Set(folders.map((folder) => parseVaultPath(folder.replace(/\/$/, ''), config.limits)))];
}

export async function issueToken(
  authority: Authority & { guard: Guard },
  userId: string,
  { name, access, folders, days, policy, link }: z.output<typeof tokenRequest>,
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
    link,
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
  const url = link ? `${publicOrigin(authority.config)}/api/mcp?token=${token}` : undefined;
  return { ...presentToken(stored), token, url };
}

export async function listTokens({ accounts }: Authority, userId: string): Promise<TokenList> {
  return { tokens: (await accounts.tokensOf(userId)).map(presentToken) };
}

export async function revokeToken({ accounts }: Authority, userId: string, id: string): Promise<void> {
  if (await accounts.revokeToken(userId, id)) return;
  throw new TephraError('not_found', 'You have no such token. List your tokens to find its id.');
}
