import { log } from '../log';
import { runtime } from './runtime';

/** A client this far behind is cut off. It can reconnect and catch up. */
const MOST_QUEUED_MESSAGES = 5000;

export interface TextStream {
  send(text: string): void;
  end(): void;
  /** Aborted when the stream is over, whoever ended it. */
  over: AbortSignal;
}

/** A response that is written bit by bit. It ends when its client leaves or the server stops. */
export function streamResponse(contentType: string, start: (stream: TextStream) => Promise<void>): Response {
  const over = new AbortController();
  const body = new ReadableStream<Uint8Array>({
    start(controller) {
      const end = (): void => {
        if (!over.signal.aborted) controller.close();
        over.abort();
      };
      const send = (text: string): void => {
        if ((controller.desiredSize ?? 0) < -MOST_QUEUED_MESSAGES) end();
        if (!over.signal.aborted) controller.enqueue(Buffer.from(text));
      };
      runtime().stopping.signal.addEventListener('abort', end, { signal: over.signal });
      start({ send, end, over: over.signal }).catch((error: unknown) => {
        log.error({ err: error }, 'A stream failed');
        end();
      });
    },
    cancel: () => over.abort(),
  });
  // Compression and proxies would otherwise hold messages back.
  const headers = {
    'Content-Type': contentType,
    'Cache-Control': 'no-store, no-transform',
    'X-Accel-Buffering': 'no',
  };
  return new Response(body, { headers });
}
