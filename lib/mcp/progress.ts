import type { ServerContext } from '@modelcontextprotocol/server';
import type { Progress } from '../shapes/vault';

const LOG_EVERY_PERCENT = 25;

export interface ProgressReport {
  onProgress(progress: Progress): void;
  /** Resolves once all is sent, since nothing may follow the result. */
  finish(hasSucceeded: boolean): Promise<void>;
}

/** Reports in percent: that bounds the messages, and counts no files for a token limited to folders. */
export function reportProgress({ mcpReq }: ServerContext, activity: string): ProgressReport {
  const progressToken = mcpReq._meta?.progressToken;
  let reached = -1;
  let sent: Promise<unknown> = Promise.resolve();
  // A client that has left is no reason to stop the work half way.
  const send = (message: () => Promise<void>): void =>
    void (sent = sent.then(message).catch(() => undefined));

  function reach(percent: number): void {
    if (percent <= reached) return;
    const message = `${activity}: ${percent === 100 ? 'done' : `${percent}%`}`;
    if (progressToken !== undefined) {
      const params = { progressToken, progress: percent, total: 100, message };
      send(() => mcpReq.notify({ method: 'notifications/progress', params }));
    }
    if (Math.floor(percent / LOG_EVERY_PERCENT) > Math.floor(reached / LOG_EVERY_PERCENT))
      send(() => mcpReq.log('info', message, 'tephra'));
    reached = percent;
  }

  reach(0);
  return {
    onProgress: ({ done, total }) => reach(Math.min(99, Math.floor((100 * done) / Math.max(1, total)))),
    async finish(hasSucceeded) {
      if (hasSucceeded) reach(100);
      reached = Infinity;
      await sent;
    },
  };
}
