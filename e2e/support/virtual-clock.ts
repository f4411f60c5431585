import { AsyncLocalStorage } from 'node:async_hooks';
import { vi } from 'vitest';

interface Sleeper {
  until: number;
  actor: object | undefined;
  wake(): void;
}

/**
 * A clock that moves only while every actor sleeps, so that real work takes no time on it, however busy the
 * machine is. A test puts its `sleep` in the place of `setTimeout` from `node:timers/promises`.
 */
class VirtualClock {
  private readonly current = new AsyncLocalStorage<object>();
  private readonly actors = new Set<object>();
  private readonly sleepers = new Set<Sleeper>();

  /** Runs `work` beside the other actors. */
  async act<T>(work: () => Promise<T>): Promise<T> {
    const actor = {};
    this.actors.add(actor);
    try {
      return await this.current.run(actor, work);
    } finally {
      this.actors.delete(actor);
      this.advanceSoon();
    }
  }

  readonly sleep = <T = void>(ms: number, value?: T, { signal }: { signal?: AbortSignal } = {}): Promise<T> =>
    new Promise((resolve, reject) => {
      signal?.throwIfAborted();
      // A sleep that can be called off is a timer beside the actor's work, which goes on.
      const actor = signal ? undefined : this.current.getStore();
      const callOff = (): unknown => this.sleepers.delete(sleeper) && reject(signal?.reason);
      const wake = (): void => {
        signal?.removeEventListener('abort', callOff);
        resolve(value as T);
      };
      const sleeper: Sleeper = { until: Date.now() + ms, actor, wake };
      signal?.addEventListener('abort', callOff);
      this.sleepers.add(sleeper);
      this.advanceSoon();
    });

  private advanceSoon(): void {
    setImmediate(() => {
      const sleepers = [...this.sleepers].sort((a, b) => a.until - b.until);
      const isAsleep = (actor: object): boolean => sleepers.some((sleeper) => sleeper.actor === actor);
      const [first] = sleepers;
      if (!first || !sleepers.some(({ actor }) => actor) || ![...this.actors].every(isAsleep)) return;
      vi.setSystemTime(Math.max(Date.now(), first.until));
      this.sleepers.delete(first);
      first.wake();
      this.advanceSoon();
    });
  }
}

export const clock = new VirtualClock();
