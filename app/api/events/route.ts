import { route } from '@/lib/http/route';
import { streamResponse } from '@/lib/http/stream';
import { eventIdsFor } from '@/lib/vault/events/event-ids';
import { followChanges } from '@/lib/vault/events/follow-changes';

/** Proxies drop a connection that stays silent for long. */
const HEARTBEAT_MS = 15_000;

export const GET = route('read', async ({ request, query, services, caller }) => {
  const lastSeen = request.headers.get('last-event-id') || query.after;
  const ids = eventIdsFor(services.secret, caller);
  return streamResponse('text/event-stream', async ({ send, end, over }) => {
    const { last, stop } = await followChanges(services, caller, {
      after: lastSeen ? ids.read(lastSeen) : undefined,
      onEvent: (event, id) => send(`id: ${ids.write(id)}\ndata: ${JSON.stringify(event)}\n\n`),
      onEnd: end,
    });
    if (over.aborted) return stop();
    // An id with no data raises no event, but lets a browser resume from here.
    send(`retry: 1000\nid: ${ids.write(last)}\n\n`);
    const heartbeat = setInterval(() => send(':\n\n'), HEARTBEAT_MS);
    over.addEventListener('abort', () => {
      clearInterval(heartbeat);
      stop();
    });
  });
});
