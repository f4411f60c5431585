import { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';
import { INVALID_REQUEST, type Transport } from '@modelcontextprotocol/server';
import { SSEServerTransport } from '@modelcontextprotocol/server-legacy/sse';
import { TephraError } from '../../errors';
import { streamResponse, type TextStream } from '../../http/stream';
import { EVENT_STREAM, type Exchange } from './exchange';
import { rpcError } from './messages';
import { Session } from './sessions';

/** Proxies drop a connection that stays silent for long. */
const HEARTBEAT_MS = 15_000;

/**
 * The SDK's transport writes to a Node response, which a Next route does not have. This imitates the parts that
 * it uses.
 */
function asNodeResponse({ send, end, over }: TextStream): ServerResponse {
  const response = Object.assign(new EventEmitter(), { writeHead: () => response, write: send, end });
  over.addEventListener('abort', () => response.emit('close'));
  return response as unknown as ServerResponse;
}

/** The transport of 2024: one stream for all answers, whose first event says where to post requests. */
export async function openSseSession({ peer, request }: Exchange): Promise<Response> {
  let opened: TextStream | undefined;
  const response = streamResponse(EVENT_STREAM, async (stream) => void (opened = stream));
  const stream = opened as TextStream;
  // The query is kept, since a token may be in it.
  const transport = new SSEServerTransport(`/api/mcp${new URL(request.url).search}`, asNodeResponse(stream));

  async function serve({ request: { method }, body }: Exchange): Promise<Response> {
    if (method !== 'POST') return rpcError(405, INVALID_REQUEST, 'Send messages by POST.');
    return transport.handleMessage(body).then(
      () => new Response(null, { status: 202 }),
      () => rpcError(400, INVALID_REQUEST, 'The body is not one JSON-RPC message.'),
    );
  }

  try {
    const session = await Session.open(transport.sessionId, peer, transport as Transport, serve);
    if (!session)
      throw new TephraError(
        'busy',
        'The server has no room for another session (TEPHRA_MCP_MAX_SESSIONS). Try again later.',
      );
    // The session lasts exactly as long as its stream.
    session.hold();
  } catch (error) {
    stream.end();
    throw error;
  }
  const heartbeat = setInterval(() => stream.send(':\n\n'), HEARTBEAT_MS).unref();
  stream.over.addEventListener('abort', () => clearInterval(heartbeat));
  if (request.signal.aborted) stream.end();
  return response;
}
