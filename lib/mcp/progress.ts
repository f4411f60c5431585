import type { ServerContext } from '@modelcontextprotocol/server';
import type { Progress } from '../shapes/vault';

const LOG_EVERY_PERCENT = 25;

export interface ProgressReport {
  onProgress(progress: Progress): void;
  /** Resolves once every report is sent. The protocol allows none after the result. */
  finish(hasSucceeded: boolean): Promise<void>;
}

/**
 * Reports in percent. That bounds the number of messages, and hides the vault's file count from a token limited
 * to folders.
 */
export function reportProgress({ mcpReq }: ServerContext, activity: string): ProgressReport {
  const progressToken = mcpReq._meta?.progressToken;
  let reached = -1;
  let sent: Promise<unknown> = Promise.resolve();
  // If the client has disconnected, the work still runs to its end.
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
