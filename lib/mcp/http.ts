import { isLegacyRequest, PARSE_ERROR } from '@modelcontextprotocol/server';
import { isTephraError } from '../errors';
import { authenticate } from '../http/authenticate';
import { readJson } from '../http/body';
import { errorResponse } from '../http/responses';
import { openRoute, vaultCalls } from '../http/route';
import type { Services } from '../vault/core/services';
import { corsHeaders } from './cors';
import { messageLimit } from './size';
import { type Exchange, mayStream } from './transports/exchange';
import { openSseSession } from './transports/http-sse';
import { loosenMessage } from './transports/loosen';
import { glanceAt, rpcError } from './transports/messages';
import { serveModern } from './transports/modern';
import { Session } from './transports/sessions';
import { openStreamableSession } from './transports/stateful';
import { serveStateless } from './transports/stateless';

function serveOlderClient(exchange: Exchange): Promise<Response> {
  const { peer, request, message } = exchange;
  if (!peer.services.config.mcp.stateful) return serveStateless(exchange);
  const id = request.headers.get('mcp-session-id') ?? new URL(request.url).searchParams.get('sessionId');
  if (id !== null) return Session.resume(id, exchange);
  if (message.method === 'initialize') return openStreamableSession(exchange);
  // A 2025 client sends its revision with a GET. A 2024 client opens with a GET that has none.
  const isFrom2024 = request.method === 'GET' && !request.headers.has('mcp-protocol-version');
  return isFrom2024 && mayStream(exchange) ? openSseSession(exchange) : serveStateless(exchange);
}

async function serve(request: Request, services: Services): Promise<Response> {
  if (request.method === 'OPTIONS') return new Response(null, { status: 204 });
  const caller = await authenticate(services, request);
  let body: unknown;
  try {
    if (request.method === 'POST')
      body = (await readJson(request, messageLimit(services.config.limits))) ?? null;
  } catch (error) {
    if (!isTephraError(error, 'invalid_input')) throw error;
    return rpcError(400, PARSE_ERROR, error.message);
  }
  body = Array.isArray(body) ? body.map(loosenMessage) : loosenMessage(body);
  const exchange = { peer: { services, caller }, request, body, message: glanceAt(body) };
  return (await isLegacyRequest(request, body)) ? serveOlderClient(exchange) : serveModern(exchange);
}

export const serveMcp = openRoute(async (request, services) => {
  if (services.mirror) vaultCalls.add(request);
  const cors = corsHeaders(services.config, request);
  // Errors need CORS headers too, so that a page can read where to sign in.
  const response = await serve(request, services).catch(errorResponse);
  for (const [name, value] of Object.entries(cors)) response.headers.set(name, value);
  return response;
});
