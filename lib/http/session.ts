import { headers } from 'next/headers';
import type { Caller } from '../access/caller';
import { callerForCookie } from './cookie';
import { runtime } from './runtime';

/** For pages. */
export async function signedInCaller(): Promise<Caller | undefined> {
  // First, since asking for headers is what keeps a page from being rendered during the build.
  const cookie = (await headers()).get('cookie');
  return callerForCookie(runtime().services, cookie);
}

export async function signedInUser(): Promise<{ id: string; name: string } | undefined> {
  const caller = await signedInCaller();
  return caller && { id: caller.userId, name: caller.actor.name };
}
