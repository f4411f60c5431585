import { create } from 'zustand';

export interface User {
  id: string;
  name: string;
}

interface Session {
  user: User;
  /** The sign-in has expired. No request is sent until the user signs in again. */
  expired: boolean;
  /** The event stream has been disconnected for more than a moment. */
  offline: boolean;
  /** The user is signing out. Reads in flight are aborted, and new requests wait. */
  leaving: boolean;
}

export const useSession = create<Session>(() => ({
  user: { id: '', name: '' },
  expired: false,
  offline: false,
  leaving: false,
}));

export function isSignedIn({ expired, leaving }: Session): boolean {
  return !expired && !leaving;
}

let reads = new AbortController();
useSession.subscribe(({ leaving }) => {
  if (!leaving) return;
  reads.abort();
  reads = new AbortController();
});

export function untilLeaving(): AbortSignal {
  return reads.signal;
}

/** Resolves only if signing out fails and the user stays signed in. */
export function staying(): Promise<void> {
  return new Promise((resolve) => {
    const stop = useSession.subscribe(({ leaving }) => {
      if (leaving) return;
      stop();
      resolve();
    });
  });
}

/** Prefixes a browser storage key, lock or channel name with the signed-in user's id. */
export function userKey(name: string): string {
  return `tephra:${encodeURIComponent(useSession.getState().user.id)}:${name}`;
}

/** Returns null only for a 401. Other failures, as from a server that is stopping, do not mean signed out. */
async function askWho<Answer>(url: string, signal: AbortSignal): Promise<Answer | null> {
  const response = await fetch(url, { signal });
  if (response.status === 401) return null;
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return (await response.json()) as Answer | null;
}

/** The id of the user whom the browser's cookie signs in, if any. The request also renews the cookie. */
export async function cookieOwner(): Promise<string | undefined> {
  const signal = untilLeaving();
  const session = await askWho<{ user?: unknown }>('/api/auth/session', signal);
  if (!session?.user) return undefined;
  return (await askWho<{ user_id: string }>('/api/me', signal))?.user_id;
}
