import { WebStandardStreamableHTTPServerTransport } from '@modelcontextprotocol/server';
import { perProcess } from '../../per-process';
import { instructionsFor } from '../instructions';
import { ownerOf } from '../peer';
import { createServer, logClientError } from '../server';
import { toolNamed } from '../tools';
import { type Exchange, handOver, mayStream, relay } from './exchange';
import { asRequestId, glanceAt, rpcError } from './messages';

/** The 2025 revisions with no session: a server and a transport for each request. */

const SERVER_ERROR = -32000;

/**
 * A stateless client cancels a call in a separate request, so running long calls are tracked by token and
 * request id.
 */
const longCalls = perProcess('mcp-long-calls', () => new Map<AbortController, string>());

function callKey({ peer }: Exchange, id: unknown): string {
  return JSON.stringify([ownerOf(peer.caller), asRequestId(id)]);
}

/** Clients that share a token can use the same request id. If several calls match, none is cancelled. */
function cancelLongCall(exchange: Exchange): void {
  const key = callKey(exchange, exchange.message.params.requestId);
  const [call, ...others] = [...longCalls].filter(([, callsKey]) => callsKey === key);
  if (others.length === 0) call?.[0].abort();
}

function isLongCall(message: unknown): boolean {
  const { method, params } = glanceAt(message);
  return method === 'tools/call' && toolNamed(String(params.name))?.activity !== undefined;
}

export async function serveStateless(exchange: Exchange): Promise<Response> {
  const { peer, request, body, message } = exchange;
  if (request.method !== 'POST')
    return rpcError(
      405,
      SERVER_ERROR,
      'Send messages by POST. Only a session has a stream to GET or DELETE (TEPHRA_MCP_STATEFUL).',
    );
  if (message.method === 'notifications/cancelled') cancelLongCall(exchange);

  const instructions = message.method === 'initialize' ? await instructionsFor(peer) : undefined;
  const longCall = [body].flat().some(isLongCall) ? new AbortController() : undefined;
  if (longCall) longCalls.set(longCall, callKey(exchange, message.id));
  const server = createServer(peer, { notifies: false, instructions, cancelled: longCall?.signal });
  const close = (): void => {
    if (longCall) longCalls.delete(longCall);
    longCall?.abort();
    server.close().catch(logClientError);
  };
  // Only a long call sends progress before its result. The others use JSON, which is cheaper than a stream.
  const transport = new WebStandardStreamableHTTPServerTransport({
    enableJsonResponse: !longCall || !mayStream(exchange),
  });
  try {
    await server.connect(transport);
    return relay(peer, await handOver(transport, exchange), close);
  } catch (error) {
    close();
    throw error;
  }
}
