import { randomId, readStored, store } from '../api/storage';

/** Starts the leader's work, and returns a function that stops it. */
type Lead = () => () => void;

const LEASE_MS = 3000;
const RENEW_MS = 1000;

function leadByLock(name: string, lead: Lead): () => void {
  const leaving = new AbortController();
  const { signal } = leaving;
  async function hold(): Promise<void> {
    const stop = lead();
    await new Promise((resolve) => signal.addEventListener('abort', resolve));
    stop();
  }
  navigator.locks.request(name, { signal }, hold).catch((error: unknown) => {
    if (!signal.aborted) throw error;
  });
  return () => leaving.abort();
}

/** Two tabs may both claim an expired lease. The one whose claim was overwritten steps down at its next check. */
function leadByLease(name: string, lead: Lead): () => void {
  const id = randomId();
  let stop: (() => void) | undefined;

  function stepDown(): void {
    stop?.();
    stop = undefined;
  }
  function look(): void {
    const lease = readStored<{ id: string; at: number }>(name);
    if (lease && lease.id !== id && Math.abs(Date.now() - lease.at) < LEASE_MS) return stepDown();
    store(name, { id, at: Date.now() });
    stop ??= lead();
  }
  function resign(): void {
    if (stop) store(name, undefined);
    stepDown();
  }

  look();
  const timer = setInterval(look, RENEW_MS);
  addEventListener('pagehide', resign);
  return () => {
    clearInterval(timer);
    removeEventListener('pagehide', resign);
    resign();
  };
}

/** Runs `lead` in one of this browser's tabs at a time. Web Locks exist only in secure contexts. */
export function leadTabs(name: string, lead: Lead): () => void {
  return navigator.locks ? leadByLock(name, lead) : leadByLease(name, lead);
}
