/** Lets work with the same key run one at a time, in the order of asking. */
export class KeyedQueue {
  private readonly last = new Map<string, Promise<unknown>>();

  /** Work that is cancelled while it waits is refused at once, and never starts. */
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
