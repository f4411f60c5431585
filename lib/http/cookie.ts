import { getToken } from 'next-auth/jwt';
import type { Authority } from '../access/authority';
import type { Caller } from '../access/caller';
import { callerForSession } from '../access/sign-in';
import { type Config, publicOrigin } from '../config';

export function usesSecureCookies(config: Config): boolean {
  return publicOrigin(config).startsWith('https:');
}

/** The caller that next-auth's cookie identifies, if their session is still valid. */
export async function callerForCookie(
  authority: Authority,
  cookie: string | null,
): Promise<Caller | undefined> {
  if (!cookie) return undefined;
  const secureCookie = usesSecureCookies(authority.config);
  const claims = await getToken({ req: { headers: { cookie } }, secret: authority.secret, secureCookie });
  return typeof claims?.sid === 'string' ? callerForSession(authority, claims.sid) : undefined;
}
