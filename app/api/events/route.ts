import { route } from '@/lib/http/route';
import { streamResponse } from '@/lib/http/stream';
import { followChanges } from '@/lib/vault/follow-changes';

/** Proxies drop a connection that stays silent for long. */
const HEARTBEAT_MS = 15_000;

export const GET = route('read', async ({ request, query, services, caller }) => {
  const lastSeen = request.headers.get('last-event-id') || query.after;
  return streamResponse('text/event-stream', async ({ send, end, over }) => {
    const { last, stop } = await followChanges(services, caller, {
      after: lastSeen ? Number(lastSeen) : undefined,
      onEvent: (event, id) => send(`id: ${id}\ndata: ${JSON.stringify(event)}\n\n`),
      onEnd: end,
    });
    if (over.aborted) return stop();
    // An id with no data raises no event, but lets a browser resume from here.
    send(`retry: 1000\nid: ${last}\n\n`);
    const heartbeat = setInterval(() => send(':\n\n'), HEARTBEAT_MS);
    over.addEventListener('abort', () => {
      clearInterval(heartbeat);
      stop();
    });
  });
});
