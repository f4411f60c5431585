import type { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/server';
import { whenAccessEnds } from '../../access/account-status';
import { streamResponse } from '../../http/stream';
import type { Peer } from '../peer';
import type { Glance } from './messages';

export const EVENT_STREAM = 'text/event-stream';
const BOTH_TYPES = `application/json, ${EVENT_STREAM}`;
/** The status that proxies log for a client that left. */
export const CLIENT_LEFT = 499;

/** One authenticated HTTP request to the endpoint. */
export interface Exchange {
  peer: Peer;
  request: Request;
  body: unknown;
  message: Glance;
}

export function mayStream({ peer, request }: Exchange): boolean {
  return !peer.services.config.mcp.jsonOnly && (request.headers.get('accept') ?? '').includes(EVENT_STREAM);
}

/**
 * Hands a request to the SDK's transport for the 2025 revisions, working around two of its habits. It refuses
 * clients that do not accept both JSON and streams, as few scripts do. And it never settles a JSON request that
 * was aborted.
 */
export function handOver(
  transport: WebStandardStreamableHTTPServerTransport,
  { request, body }: Exchange,
): Promise<Response> {
  const { url, method, signal } = request;
  let accepting = request;
  if (method === 'POST' && request.headers.get('accept') !== BOTH_TYPES) {
    accepting = new Request(url, { method, headers: request.headers });
    accepting.headers.set('accept', BOTH_TYPES);
  }
  return new Promise((resolve, reject) => {
    signal.addEventListener('abort', () => resolve(new Response(null, { status: CLIENT_LEFT })), {
      once: true,
    });
    transport.handleRequest(accepting, { parsedBody: body }).then(resolve, reject);
  });
}

/**
 * Forwards the SDK's answer. A stream ends when its token does or the server stops, and a client that falls far
 * behind is dropped. `onOver` is called once the answer is complete or abandoned.
 */
export function relay({ services, caller }: Peer, answer: Response, onOver?: () => void): Response {
  if (!answer.body || !answer.headers.get('content-type')?.startsWith(EVENT_STREAM)) {
    onOver?.();
    // Results are small, so compressing one costs more time than it saves.
    answer.headers.set('Cache-Control', 'no-store, no-transform');
    return answer;
  }
  const reader = answer.body.getReader();
  const response = streamResponse(EVENT_STREAM, async ({ send, end, over }) => {
    const stopLooking = whenAccessEnds(services, caller, end);
    over.addEventListener('abort', () => {
      stopLooking();
      reader.cancel().catch(() => undefined);
      onOver?.();
    });
    // Next holds the headers back until there is something to send.
    send(':\n\n');
    const decoder = new TextDecoder();
    for (let chunk; !(chunk = await reader.read()).done;) send(decoder.decode(chunk.value, { stream: true }));
    end();
  });
  const session = answer.headers.get('mcp-session-id');
  if (session) response.headers.set('Mcp-Session-Id', session);
  return response;
}
