import type { Authority } from '../access/authority';
import { callerForToken } from '../access/bearer';
import type { Caller } from '../access/caller';
import { MCP_PATHS } from '../access/oauth/resource';
import { isTephraError, TephraError } from '../errors';
import { callerForCookie } from './cookie';
import { assertSameOrigin, originAsTyped } from './origin';

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];

/** A bearer token, a token link or the browser's cookie. A bad token never falls back to the cookie. */
export async function authenticate(authority: Authority, request: Request): Promise<Caller> {
  const { pathname, searchParams } = new URL(request.url);
  const isMcp = MCP_PATHS.includes(pathname);
  const bearer = /^Bearer\b\s*(.*)$/i.exec(request.headers.get('authorization') ?? '')?.[1];
  const link = isMcp ? searchParams.get('token') : null;

  function challenge(message: string, reason?: string): TephraError {
    const origin = originAsTyped(authority.config, request);
    const resource_metadata = `${origin}/.well-known/oauth-protected-resource${isMcp ? pathname : ''}`;
    return new TephraError('unauthorized', message, { reason, resource_metadata });
  }

  try {
    if (bearer !== undefined) return await callerForToken(authority, bearer, isMcp ? 'MCP header' : 'header');
    if (link !== null) return await callerForToken(authority, link, 'MCP address');
  } catch (error) {
    throw isTephraError(error, 'unauthorized') ? challenge(error.message, 'invalid_token') : error;
  }

  const caller = await callerForCookie(authority, request.headers.get('cookie'));
  if (!caller) throw challenge('Sign in, or send a token as "Authorization: Bearer TOKEN".');
  if (!SAFE_METHODS.includes(request.method)) assertSameOrigin(authority.config, request);
  return caller;
}
