import { createMcpHandler, InMemoryServerEventBus, METHOD_NOT_FOUND } from '@modelcontextprotocol/server';
import type { CreateMcpHandlerOptions, McpHttpHandler } from '@modelcontextprotocol/server';
import { TephraError } from '../../errors';
import { perProcess } from '../../per-process';
import { isRecord } from '../../vault/core/arguments';
import { ChangeFeed } from '../change-feed';
import { instructionsFor } from '../instructions';
import { ownerOf } from '../peer';
import { createServer, logClientError } from '../server';
import { type Exchange, relay } from './exchange';
import { rpcError, urisWantedBy } from './messages';

/** Protocol 2026-07-28, in which every request stands alone. */

const MOST_LISTENS_A_TOKEN = 32;
const listenCounts = perProcess('mcp-listens', () => new Map<string, number>());

function createHandler(options: CreateMcpHandlerOptions): McpHttpHandler {
  return createMcpHandler(
    async ({ authInfo }) => {
      const { peer, message } = authInfo?.extra?.exchange as Exchange;
      const instructions = message.method === 'server/discover' ? await instructionsFor(peer) : undefined;
      return createServer(peer, { notifies: !peer.services.config.mcp.jsonOnly, instructions });
    },
    // The logger is silenced: it would only warn, each time, that JSON answers drop progress reports.
    { legacy: 'reject', onerror: logClientError, logger: {}, ...options },
  );
}

const handlers = { auto: createHandler({}), json: createHandler({ responseMode: 'json' }) };

function ask(handler: McpHttpHandler, exchange: Exchange, parsedBody = exchange.body): Promise<Response> {
  const authInfo = { token: '', clientId: exchange.peer.caller.actor.id, scopes: [], extra: { exchange } };
  return handler.fetch(exchange.request, { parsedBody, authInfo });
}

function countListen(owner: string, step: 1 | -1): void {
  const count = (listenCounts.get(owner) ?? 0) + step;
  if (count > MOST_LISTENS_A_TOKEN) {
    const message = `A token can have ${MOST_LISTENS_A_TOKEN} subscription streams open. Close one first.`;
    throw new TephraError('rate_limited', message, { retry_after: 1 });
  }
  if (count > 0) listenCounts.set(owner, count);
  else listenCounts.delete(owner);
}

/** The request with only the URIs that are really watched, so that the acknowledgement lists just those. */
function narrowed({ body, message }: Exchange, resourceSubscriptions: string[]): unknown {
  const { notifications } = message.params;
  if (!isRecord(body) || !isRecord(notifications) || urisWantedBy(message).length === 0) return body;
  return {
    ...body,
    params: { ...message.params, notifications: { ...notifications, resourceSubscriptions } },
  };
}

/** Each stream gets its own handler and event bus. On a shared bus, tenants would receive each other's events. */
async function listen(exchange: Exchange): Promise<Response> {
  const { peer, message } = exchange;
  const owner = ownerOf(peer.caller);
  const bus = new InMemoryServerEventBus(logClientError);
  let feed: ChangeFeed | undefined;
  const close = (): void => {
    countListen(owner, -1);
    feed?.close();
  };
  countListen(owner, 1);
  try {
    // `relay` ends the stream when the token does.
    feed = await ChangeFeed.open(peer, { onEvent: (event) => bus.publish(event), onEnd: () => undefined });
    const watched = await feed.subscribeToAll(urisWantedBy(message));
    return relay(peer, await ask(createHandler({ bus }), exchange, narrowed(exchange, watched)), close);
  } catch (error) {
    close();
    throw error;
  }
}

export async function serveModern(exchange: Exchange): Promise<Response> {
  const { peer, message } = exchange;
  const { jsonOnly } = peer.services.config.mcp;
  if (message.method !== 'subscriptions/listen')
    return relay(peer, await ask(jsonOnly ? handlers.json : handlers.auto, exchange));
  if (!jsonOnly) return listen(exchange);
  return rpcError(404, METHOD_NOT_FOUND, 'This server opens no streams (TEPHRA_MCP_JSON).', message.id);
}
