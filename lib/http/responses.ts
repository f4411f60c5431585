import { SCOPES } from '../access/scopes';
import { ERROR_STATUS, isTephraError, TephraError } from '../errors';
import { log } from '../log';
import { explainDiskError } from '../store/disk/disk-errors';

export function json(
  body: unknown,
  init: { status?: number; headers?: Record<string, string> } = {},
): Response {
  const bytes = Buffer.from(JSON.stringify(body));
  const headers = {
    'Content-Type': 'application/json',
    // Without a length, Next compresses even the smallest answer.
    'Content-Length': String(bytes.length),
    'Cache-Control': 'no-store',
  };
  return new Response(bytes, { ...init, headers: { ...headers, ...init.headers } });
}

/** The error to show the caller. An unexpected one is logged and replaced, since it may name server paths. */
export function toRefusal(error: unknown): TephraError {
  if (isTephraError(error)) return error;
  log.error({ err: error }, 'A call failed');
  const explained = explainDiskError(error);
  if (isTephraError(explained)) return explained;
  return new TephraError(
    'internal',
    "Something went wrong on the server. Try again; the server's log has the cause.",
  );
}

/** The WWW-Authenticate header, which tells an OAuth client where to start. */
function challengeFor({ details: { resource_metadata, reason } }: TephraError): string {
  const parameters = { realm: 'tephra', error: reason, resource_metadata, scope: SCOPES.join(' ') };
  const given = Object.entries(parameters).filter(([, value]) => value !== undefined);
  return `Bearer ${given.map(([name, value]) => `${name}="${String(value)}"`).join(', ')}`;
}

/**
 * Lets the web app get `not_found` with status 200. It often asks for a file that has just gone, and browsers
 * log every 404.
 */
const MISSING_OK = 'missing=ok';

export function errorResponse(error: unknown, request?: Request): Response {
  const refusal = toRefusal(error);
  const preferences = request?.headers.get('prefer')?.split(/\s*,\s*/);
  if (refusal.code === 'not_found' && preferences?.includes(MISSING_OK))
    return json(refusal.toJSON(), { headers: { 'Preference-Applied': MISSING_OK } });
  const headers: Record<string, string> = {};
  if (refusal.code === 'unauthorized') headers['WWW-Authenticate'] = challengeFor(refusal);
  if (refusal.code === 'rate_limited') headers['Retry-After'] = String(refusal.details.retry_after);
  return json(refusal.toJSON(), { status: ERROR_STATUS[refusal.code], headers });
}

/** The location may be relative, so that it works under any host name. */
export function redirect(location: string): Response {
  return new Response(null, { status: 303, headers: { Location: location, 'Cache-Control': 'no-store' } });
}
