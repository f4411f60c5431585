import { randomUUID } from 'node:crypto';
import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/server';
import { type Exchange, handOver, mayStream, relay } from './exchange';
import { ReplayLog } from './replay-log';
import { Session } from './sessions';
import { serveStateless } from './stateless';

/** How long a client waits before it resumes a broken stream. */
const RETRY_MS = 1000;

/** Answers `initialize` with a session. A full server still serves the client, without one. */
export async function openStreamableSession(first: Exchange): Promise<Response> {
  const id = randomUUID();
  const transport = new WebStandardStreamableHTTPServerTransport({
    sessionIdGenerator: () => id,
    enableJsonResponse: !mayStream(first),
    eventStore: new ReplayLog(),
    retryInterval: RETRY_MS,
  });

  async function serve(exchange: Exchange): Promise<Response> {
    const { peer, request } = exchange;
    if (request.method === 'GET' && peer.services.config.mcp.jsonOnly) return serveStateless(exchange);
    // A client that asks for the stream again has lost the old one, though the server may not have noticed yet.
    if (request.method === 'GET' && !request.headers.has('last-event-id'))
      transport.closeStandaloneSSEStream();
    const release = session?.hold();
    try {
      return relay(peer, await handOver(transport, exchange), release);
    } catch (error) {
      release?.();
      throw error;
    }
  }

  const session = await Session.open(id, first.peer, transport, serve);
  if (!session) return serveStateless(first);
  const response = await serve(first);
  if (!response.ok) session.close();
  return response;
}
