import type { Authority } from '../access/authority';
import type { Caller } from '../access/caller';
import { callerForToken } from '../access/tokens';
import { TephraError } from '../errors';
import { callerForCookie } from './cookie';
import { assertSameOrigin } from './origin';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** A bearer token or the browser's cookie. A bad token never falls back to the cookie. */
export async function authenticate(authority: Authority, request: Request): Promise<Caller> {
  const bearer = /^Bearer\b\s*(.*)$/i.exec(request.headers.get('authorization') ?? '');
  if (bearer) return callerForToken(authority, bearer[1] ?? '');

  const caller = await callerForCookie(authority, request.headers.get('cookie'));
  if (!caller)
    throw new TephraError('unauthorized', 'Sign in, or send a token as "Authorization: Bearer TOKEN".');
  if (!SAFE_METHODS.includes(request.method)) assertSameOrigin(authority.config, request);
  return caller;
}
