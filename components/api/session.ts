import { create } from 'zustand';

export interface User {
  id: string;
  name: string;
}

interface Session {
  user: User;
  /** The server no longer knows this person. Nothing is sent until they have signed in again. */
  expired: boolean;
  /** The stream of changes has been down for longer than a blip. */
  offline: boolean;
  /** The person is signing out. Reads on their way are given up, and new requests wait. */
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

/** Settles if signing out fails. */
export function staying(): Promise<void> {
  return new Promise((resolve) => {
    const stop = useSession.subscribe(({ leaving }) => {
      if (leaving) return;
      stop();
      resolve();
    });
  });
}

/** Names something in the browser that belongs to the signed-in user alone. */
export function userKey(name: string): string {
  return `tephra:${encodeURIComponent(useSession.getState().user.id)}:${name}`;
}

/** Only a 401 means signed out. Any other refusal, as from a server that is stopping, says nothing. */
async function askWho<Answer>(url: string, signal: AbortSignal): Promise<Answer | null> {
  const response = await fetch(url, { signal });
  if (response.status === 401) return null;
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return (await response.json()) as Answer | null;
}

/** Whom the browser's cookie signs in, if anyone. Asking also renews the cookie. */
export async function cookieOwner(): Promise<string | undefined> {
  const signal = untilLeaving();
  const session = await askWho<{ user?: unknown }>('/api/auth/session', signal);
  if (!session?.user) return undefined;
  return (await askWho<{ user_id: string }>('/api/me', signal))?.user_id;
}
