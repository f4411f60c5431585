import { headers } from 'next/headers';
import { callerForCookie } from './cookie';
import { runtime } from './runtime';

/** For pages. */
export async function signedInUser(): Promise<{ id: string; name: string } | undefined> {
  // First, since asking for headers is what keeps a page from being rendered during the build.
  const cookie = (await headers()).get('cookie');
  const { services } = runtime();
  const caller = await callerForCookie(services, cookie);
  const user = caller && (await services.accounts.user(caller.userId));
  return user && { id: user.id, name: user.name };
}
