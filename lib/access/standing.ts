import type { Authority } from './authority';
import type { Caller } from './caller';

const CHECK_EVERY_MS = 500;

async function stillStands({ accounts }: Authority, { credential }: Caller): Promise<boolean> {
  if (credential.kind === 'process') return true;
  if (credential.kind === 'session') return (await accounts.sessionUser(credential.id)) !== undefined;
  return ((await accounts.token(credential.id))?.expires ?? 0) > Date.now();
}

/** For open streams: calls `end` when the caller's token or sign-in ends. Returns how to stop looking. */
export function whenAccessEnds(authority: Authority, caller: Caller, end: () => void): () => void {
  const timer = setInterval(async () => {
    if (await stillStands(authority, caller).catch(() => false)) return;
    clearInterval(timer);
    end();
  }, CHECK_EVERY_MS).unref();
  return () => clearInterval(timer);
}
