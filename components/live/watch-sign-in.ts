import { cookieOwner, useSession } from '../api/session';
import { store } from '../api/storage';

const LAST_USER_KEY = 'tephra:user';
const RECHECK_MS = 3000;

/**
 * If the cookie now belongs to another user, the sign-in counts as expired, so that nothing is saved to their
 * vault.
 */
export async function checkSignIn(): Promise<void> {
  try {
    const owner = await cookieOwner();
    useSession.setState(({ user }) => ({ expired: owner !== user.id }));
  } catch {
    // An unreachable server does not mean that the sign-in has expired.
  }
}

/** Tells this browser's other tabs who is signed in now, if anyone. */
export function announceUser(id: string | undefined): void {
  store(LAST_USER_KEY, id);
}

export function watchSignIn(): () => void {
  const { user } = useSession.getState();
  function onStorage({ key, newValue }: StorageEvent): void {
    if (key === LAST_USER_KEY) useSession.setState({ expired: newValue !== JSON.stringify(user.id) });
  }
  function recheck(): void {
    if (useSession.getState().expired && !document.hidden) void checkSignIn();
  }

  announceUser(user.id);
  void checkSignIn();
  const timer = setInterval(recheck, RECHECK_MS);
  addEventListener('storage', onStorage);
  addEventListener('focus', recheck);
  return () => {
    clearInterval(timer);
    removeEventListener('storage', onStorage);
    removeEventListener('focus', recheck);
  };
}
