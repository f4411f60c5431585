import type { ErrorBody, ErrorCode } from '@/lib/errors';
import { encodePath } from '@/lib/markdown/paths';
import { staying, untilLeaving, useSession } from './session';

export type FailureCode = ErrorCode | 'offline';

export class RequestError extends Error {
  constructor(
    readonly code: FailureCode,
    message: string,
    readonly details: Record<string, unknown> = {},
  ) {
    super(message);
  }
}

export function failedWith(error: unknown, ...codes: FailureCode[]): error is RequestError {
  return error instanceof RequestError && codes.includes(error.code);
}

/** Whether the error is temporary, so that a retry may succeed. */
export function isPassing(error: unknown): boolean {
  return failedWith(error, 'offline', 'busy', 'rate_limited', 'internal');
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : 'Something went wrong.';
}

export function unreachable(): RequestError {
  return new RequestError('offline', 'The server cannot be reached. Check your connection.');
}

/**
 * Parses an error response. A body that is not Tephra's JSON is taken to be a proxy's, sent while the server is
 * down.
 */
export function refusal(status: number, text: string): RequestError {
  if (status === 401) useSession.setState({ expired: true });
  try {
    const { error, message, ...details } = JSON.parse(text) as ErrorBody;
    return new RequestError(error, message, details);
  } catch {
    if (status === 413) return new RequestError('too_large', 'The request is too large for the server.');
    return unreachable();
  }
}

/** Asks for `not_found` with status 200. A file may have just moved, and browsers log every 404 as an error. */
const READING = { Prefer: 'missing=ok' };

export async function send(url: string, init: RequestInit = {}): Promise<Response> {
  if (useSession.getState().leaving) await staying();
  return sendNow(url, init);
}

async function sendNow(url: string, init: RequestInit): Promise<Response> {
  if (useSession.getState().expired) {
    throw new RequestError('unauthorized', 'Your sign-in has expired. Sign in again to continue.');
  }
  const isRead = (init.method ?? 'GET') === 'GET';
  const response = await fetch(
    url,
    isRead ? { ...init, headers: READING, signal: init.signal ?? untilLeaving() } : init,
  ).catch(() => Promise.reject(unreachable()));
  if (!response.ok || response.headers.get('Preference-Applied') === READING.Prefer)
    throw refusal(response.status, await response.text().catch(() => ''));
  return response;
}

function withJson(body: unknown): RequestInit {
  return body === undefined
    ? {}
    : { body: JSON.stringify(body), headers: { 'Content-Type': 'application/json' } };
}

/** Sends the request that ends this sign-in, and holds back later requests, which would all get 401. */
export async function lastRequest(method: string, url: string, body: unknown): Promise<void> {
  useSession.setState({ leaving: true });
  try {
    await sendNow(url, { method, ...withJson(body) });
  } catch (error) {
    useSession.setState({ leaving: false });
    throw error;
  }
}

export async function request<Answer>(
  method: string,
  url: string,
  body?: unknown,
  signal?: AbortSignal,
): Promise<Answer> {
  const response = await send(url, { method, signal, cache: 'no-store', ...withJson(body) });
  return (await response.json().catch(() => Promise.reject(unreachable()))) as Answer;
}

/** The address of a route that takes a vault path, such as `/api/notes/{path}`. */
export function routeTo(route: string, path: string): string {
  return `/api/${route}/${encodePath(path)}`;
}
