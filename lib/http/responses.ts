import { ERROR_STATUS, isTephraError, TephraError } from '../errors';
import { log } from '../log';

export function json(
  body: unknown,
  init: { status?: number; headers?: Record<string, string> } = {},
): Response {
  return Response.json(body, { ...init, headers: { 'Cache-Control': 'no-store', ...init.headers } });
}

/** What a caller may be told. Anything unforeseen goes to the log, since it may name server paths. */
export function toRefusal(error: unknown): TephraError {
  if (isTephraError(error)) return error;
  log.error({ err: error }, 'A call failed');
  return new TephraError(
    'internal',
    "Something went wrong on the server. Try again; the server's log has the cause.",
  );
}

export function errorResponse(error: unknown): Response {
  const refusal = toRefusal(error);
  const headers: Record<string, string> = {};
  if (refusal.code === 'unauthorized') headers['WWW-Authenticate'] = 'Bearer realm="tephra"';
  if (refusal.code === 'rate_limited') headers['Retry-After'] = String(refusal.details.retry_after);
  return json(refusal.toJSON(), { status: ERROR_STATUS[refusal.code], headers });
}

/** Relative, so that it holds under whatever name the server was reached. */
export function redirect(location: string): Response {
  return new Response(null, { status: 303, headers: { Location: location, 'Cache-Control': 'no-store' } });
}
