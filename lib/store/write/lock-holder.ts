import { AsyncLocalStorage } from 'node:async_hooks';
import { perProcess } from '../../per-process';

/** Tracks which write locks the current async context holds, to prevent it from deadlocking on its own lock. */

interface Hold {
  file: string;
  isReleased: boolean;
}

const holds = perProcess('lock-holds', () => ({ context: new AsyncLocalStorage<Hold[]>(), count: 0 }));

function current(): Hold[] {
  return (holds.context.getStore() ?? []).filter(({ isReleased }) => !isReleased);
}

export function holdsLock(file: string): boolean {
  return current().some((hold) => hold.file === file);
}

export function assertNotHolding(file: string): void {
  if (holdsLock(file)) throw new Error('This code already holds the write lock, and would wait for itself');
}

export async function asHolderOf<T>(file: string, work: () => Promise<T>): Promise<T> {
  const hold = { file, isReleased: false };
  holds.count += 1;
  try {
    return await holds.context.run([...current(), hold], work);
  } finally {
    hold.isReleased = true;
    // AsyncLocalStorage slows every promise in the process, so disable it while no lock is held.
    if ((holds.count -= 1) === 0) holds.context.disable();
  }
}

/** Runs `work` as if no lock were held. For timers and listeners, which must not inherit the holder's context. */
export function outsideLocks<T>(work: () => T): T {
  return holds.count === 0 ? work() : holds.context.run([], work);
}
