import { randomUUID } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { log, requestIds } from '../log';

const PROXY_ID = /^[\w-]{8,64}$/;
/**
 * Only the start of the path is logged. The rest, and the query, may hold a note's name, search words or a
 * token.
 */
const AREA = /^(\/api|\/oauth)?\/[a-z_.-]{0,24}(?=[/?]|$)/;
const ROUTINE = new Set(['/_next', '/api/health', '/icon.svg']);

/** Gives a request its id, and logs it once it is over. */
export function logRequest(request: IncomingMessage, response: ServerResponse, handle: () => void): void {
  const given = request.headers['x-request-id'];
  const id = typeof given === 'string' && PROXY_ID.test(given) ? given : randomUUID();
  const [started, route] = [performance.now(), AREA.exec(request.url ?? '')?.[0] ?? 'other'];
  response.setHeader('X-Request-Id', id).once('close', () => {
    const status = response.headersSent ? response.statusCode : undefined;
    // On a terminal, these lines would push the sign-in link out of sight.
    const isQuiet = process.stderr.isTTY || ROUTINE.has(route);
    const level = (status ?? 0) >= 500 ? 'warn' : isQuiet ? 'debug' : 'info';
    const ms = Math.round((performance.now() - started) * 10) / 10;
    log[level]({ request_id: id, method: request.method, route, status, ms }, 'Request');
  });
  requestIds.run(id, handle);
}
