import { headers } from 'next/headers';
import type { Caller } from '../access/caller';
import { callerForCookie } from './cookie';
import { runtime } from './runtime';

/** The signed-in caller, for server-rendered pages. */
export async function signedInCaller(): Promise<Caller | undefined> {
  // Call `headers()` first: that stops Next from rendering the page at build time.
  const cookie = (await headers()).get('cookie');
  return callerForCookie(runtime().services, cookie);
}

export async function signedInUser(): Promise<{ id: string; name: string } | undefined> {
  const caller = await signedInCaller();
  return caller && { id: caller.userId, name: caller.actor.name };
}
