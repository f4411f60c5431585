/** Runs work with the same key one at a time, first in, first out. */
export class KeyedQueue {
  private readonly last = new Map<string, Promise<unknown>>();

  /** If `signal` aborts while the work is queued, this rejects at once and the work never starts. */
  take<T>(key: string, work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    return new Promise((resolve, reject) => {
      const cancel = (): void => reject(signal?.reason);
      signal?.addEventListener('abort', cancel);
      const turn: Promise<unknown> = (this.last.get(key) ?? Promise.resolve())
        .then(() => {
          signal?.removeEventListener('abort', cancel);
          signal?.throwIfAborted();
          return work();
        })
        .then(resolve, reject)
        .then(() => this.last.get(key) === turn && this.last.delete(key));
      this.last.set(key, turn);
    });
  }
}
