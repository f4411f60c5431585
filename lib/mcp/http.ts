import { createMcpHandler } from '@modelcontextprotocol/server';
import type { Caller } from '../access/caller';
import type { Limits } from '../config';
import { isTephraError, TephraError } from '../errors';
import { authenticate } from '../http/authenticate';
import { type BodyLimit, jsonLimit, readJson } from '../http/body';
import { isOwnOrigin } from '../http/origin';
import { json } from '../http/responses';
import { openRoute } from '../http/route';
import { runtime } from '../http/runtime';
import { createServer } from './server';

const PARSE_ERROR = -32700;

const handler = createMcpHandler(({ authInfo }) =>
  createServer(runtime().services, authInfo?.extra?.caller as Caller),
);

/** Room for the largest note as JSON, or the largest attachment as base64. */
function messageLimit(limits: Limits): BodyLimit {
  const attachment: BodyLimit = {
    bytes: Math.ceil(limits.attachmentBytes * 1.4) + 65_536,
    named: 'attachmentBytes',
    limits,
  };
  return attachment.bytes > jsonLimit(limits).bytes ? attachment : jsonLimit(limits);
}

export const serveMcp = openRoute(async (request, services) => {
  const origin = request.headers.get('origin');
  if (origin !== null && !isOwnOrigin(services.config, origin)) {
    throw new TephraError('forbidden', 'Pages from this origin may not call the MCP endpoint.');
  }
  const caller = await authenticate(services, request);
  let parsedBody: unknown;
  try {
    if (request.method === 'POST')
      parsedBody = (await readJson(request, messageLimit(services.config.limits))) ?? null;
  } catch (error) {
    if (!isTephraError(error, 'invalid_input')) throw error;
    return json(
      { jsonrpc: '2.0', id: null, error: { code: PARSE_ERROR, message: error.message } },
      { status: 400 },
    );
  }
  return handler.fetch(request, {
    parsedBody,
    authInfo: { token: '', clientId: caller.actor.id, scopes: [], extra: { caller } },
  });
});
