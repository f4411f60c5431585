import { isOAuthError, oauthError } from '../access/oauth/errors';
import type { ClientPost } from '../access/oauth/token-endpoint';
import { ERROR_STATUS } from '../errors';
import type { Services } from '../vault/core/services';
import { bodyChunks } from './body';
import { json, toRefusal } from './responses';
import { type Handler, openRoute } from './route';

const MOST_BYTES = 64 * 1024;

function oauthErrorResponse(error: unknown): Response {
  if (isOAuthError(error) && error.code < 500) {
    const headers = error.code === 401 ? { 'WWW-Authenticate': 'Basic realm="tephra"' } : undefined;
    return json({ error: error.name, error_description: error.message }, { status: error.code, headers });
  }
  const { code, message, details } = toRefusal((isOAuthError(error) && error.inner) || error);
  const status = ERROR_STATUS[code];
  const name =
    code === 'rate_limited' ? 'too_many_requests' : status < 500 ? 'invalid_request' : 'server_error';
  const headers = code === 'rate_limited' ? { 'Retry-After': String(details.retry_after) } : undefined;
  return json({ error: name, error_description: message }, { status, headers });
}

/** An endpoint for OAuth clients. It reads no cookie, so any page may call it. */
export function oauthRoute(handle: (request: Request, services: Services) => Promise<Response>): Handler {
  return openRoute(async (request, services) => {
    const response = await handle(request, services).catch(oauthErrorResponse);
    response.headers.set('Access-Control-Allow-Origin', '*');
    return response;
  });
}

export const preflight = oauthRoute(async ({ headers }) => {
  const allowed = { 'Access-Control-Allow-Headers': headers.get('access-control-request-headers') ?? '' };
  return new Response(null, { status: 204, headers: allowed });
});

export async function readSmallBody(request: Request, { config: { limits } }: Services): Promise<string> {
  let body = Buffer.alloc(0);
  for await (const chunk of bodyChunks(request, { bytes: Infinity, named: 'noteBytes', limits })) {
    body = Buffer.concat([body, chunk]);
    if (body.length > MOST_BYTES)
      throw oauthError('invalid_request', `Send at most ${MOST_BYTES} bytes.`, 413);
  }
  return body.toString();
}

export async function readClientPost(request: Request, services: Services): Promise<ClientPost> {
  if (!/^application\/x-www-form-urlencoded\b/i.test(request.headers.get('content-type') ?? ''))
    throw oauthError('invalid_request', 'Send the body as application/x-www-form-urlencoded.');
  const form = new URLSearchParams(await readSmallBody(request, services));
  return { form, authorization: request.headers.get('authorization') };
}
