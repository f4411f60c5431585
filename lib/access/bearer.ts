import { decodeProtectedHeader, errors, type JWTPayload, jwtVerify } from 'jose';
import { TephraError } from '../errors';
import { log } from '../log';
import { accountDisabled, hasActiveAccount } from './account-status';
import type { Authority } from './authority';
import { type Caller, vaultIdOf } from './caller';
import { callerForCompanyToken } from './company/caller';
import { isOwnResource } from './oauth/resource';
import { accessWithin } from './scopes';

/** "Last used" need not be exact, and a read should not wait for the disk. */
const LAST_USED_PRECISION_MS = 60_000;
/** The prefix of every refresh token and authorization code. */
export const TICKET_PREFIX = 'tephra_';

/** Where in the request a token was found. */
export type Place = 'header' | 'MCP header' | 'MCP address';

function refuse(why: string): TephraError {
  return new TephraError(
    'unauthorized',
    `The token ${why}. Create a new one in Settings or with "tephra token".`,
  );
}

/** Whether a token looks like one that Tephra issued. Those are never sent to the company's issuer. */
function isOurs(token: string): boolean {
  try {
    return ['HS256', 'none'].includes(String(decodeProtectedHeader(token).alg));
  } catch {
    return token === '' || token.startsWith(TICKET_PREFIX);
  }
}

export async function verifyOwnToken({ tokenKey }: Authority, jwt: string): Promise<JWTPayload> {
  const options = { algorithms: ['HS256'], requiredClaims: ['sub', 'jti', 'exp'] };
  const { payload } = await jwtVerify(jwt, await tokenKey, options).catch((error: unknown) => {
    throw refuse(error instanceof errors.JWTExpired ? 'has expired' : 'is not valid');
  });
  return payload;
}

/** Permissions come from the stored record and not from the JWT, so a revocation applies from the next call. */
async function callerForOwnToken(authority: Authority, jwt: string, place: Place): Promise<Caller> {
  const { accounts, config } = authority;
  const claims = await verifyOwnToken(authority, jwt);
  // Each access token of an OAuth grant has an id of its own, and names the grant's record.
  const token = await accounts.token(String(claims.grant ?? claims.jti));
  if (!token || token.userId !== claims.sub) throw refuse('has been revoked');
  if (token.client && !isOwnResource(config, String(claims.aud))) throw refuse('is for another address');
  if (token.link && place === 'header')
    throw refuse('was made for use in the URL, and works only at /api/mcp');
  if (!token.link && place === 'MCP address')
    throw refuse('was not made for use in the URL, so send it in the Authorization header');
  if (!(await hasActiveAccount(authority, token.userId))) throw accountDisabled();

  const now = Date.now();
  if (now - (token.lastUsed ?? 0) > LAST_USED_PRECISION_MS) {
    // A full disk should not stop reading.
    await accounts
      .markTokenUsed(token.id, now)
      .catch((error: unknown) => log.warn({ err: error }, 'Use not noted'));
  }
  const { id, userId, name, folders, policy } = token;
  return {
    userId,
    vaultId: vaultIdOf(userId),
    actor: { kind: 'token', id, name },
    access: accessWithin(token.access, claims.scope),
    folders,
    policy,
    credential: { kind: 'token', id },
  };
}

export function callerForToken(authority: Authority, token: string, place: Place): Promise<Caller> {
  const { company } = authority;
  return company && place !== 'MCP address' && !isOurs(token)
    ? callerForCompanyToken(authority, company, token)
    : callerForOwnToken(authority, token, place);
}
