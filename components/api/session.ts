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

/** Whom the browser's cookie signs in, if anyone. Asking also renews the cookie. */
export async function cookieOwner(): Promise<string | undefined> {
  const signal = untilLeaving();
  const session = (await (await fetch('/api/auth/session', { signal })).json()) as { user?: unknown } | null;
  if (!session?.user) return undefined;
  const response = await fetch('/api/me', { signal });
  return response.ok ? ((await response.json()) as { user_id: string }).user_id : undefined;
}
