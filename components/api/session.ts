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
}

export const useSession = create<Session>(() => ({
  user: { id: '', name: '' },
  expired: false,
  offline: false,
}));

/** Names something in the browser that belongs to the signed-in user alone. */
export function userKey(name: string): string {
  return `tephra:${encodeURIComponent(useSession.getState().user.id)}:${name}`;
}

/** Whom the browser's cookie signs in, if anyone. Asking also renews the cookie. */
export async function cookieOwner(): Promise<string | undefined> {
  const session = (await (await fetch('/api/auth/session')).json()) as { user?: unknown } | null;
  if (!session?.user) return undefined;
  const response = await fetch('/api/me');
  return response.ok ? ((await response.json()) as { user_id: string }).user_id : undefined;
}
