import type { Server } from '@modelcontextprotocol/server';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { announce, ChangeFeed } from '../change-feed';
import { instructionsFor } from '../instructions';
import type { Peer } from '../peer';
import { createServer, logClientError } from '../server';
import { asRequestId, type Glance, urisWantedBy } from './messages';
import type { StdioWire } from './stdio-wire';

/** The SDK handles `subscriptions/listen` itself, so read the incoming messages to learn what to watch. */
function followListens(feed: ChangeFeed): (message: Glance) => Promise<void> {
  const listens = new Map<Glance['id'], string[]>();
  return async (message) => {
    if (message.method === 'subscriptions/listen')
      listens.set(message.id, await feed.subscribeToAll(urisWantedBy(message)));
    if (message.method !== 'notifications/cancelled') return;
    const id = asRequestId(message.params.requestId);
    const ended = listens.get(id) ?? [];
    listens.delete(id);
    const kept = new Set([...listens.values()].flat());
    for (const uri of ended) if (!kept.has(uri)) await feed.unsubscribe(uri);
  };
}

/** Serves a vault on this machine, in whichever revision the client speaks, until the wire closes. */
export async function serveOverStdio(peer: Peer, wire: StdioWire): Promise<void> {
  let server: Server | undefined;
  const feed = await ChangeFeed.open(peer, {
    onEvent: (event) => announce(server, event),
    onEnd: () => void wire.close(),
  });
  serveStdio(
    async ({ era }) => {
      const made = createServer(peer, { notifies: true, instructions: await instructionsFor(peer) });
      // A 2025 client must get no notifications until its handshake is complete.
      server = era === 'modern' ? made : undefined;
      made.oninitialized = () => void (server = made);
      if (era === 'legacy') feed.serveSubscriptions(made);
      return made;
    },
    { transport: wire, onerror: logClientError },
  );
  wire.read(followListens(feed));
  await wire.closed;
  feed.close();
}
