import { json } from '../../http/responses';
import { isRecord } from '../../vault/core/arguments';

/** The fields of a message that are read before the SDK validates it, in order to route it. */
export interface Glance {
  id?: string | number;
  method?: unknown;
  params: Record<string, unknown>;
}

export function asRequestId(value: unknown): Glance['id'] {
  return typeof value === 'string' || typeof value === 'number' ? value : undefined;
}

export function glanceAt(message: unknown): Glance {
  if (!isRecord(message)) return { params: {} };
  return {
    id: asRequestId(message.id),
    method: message.method,
    params: isRecord(message.params) ? message.params : {},
  };
}

/** The resources that a `subscriptions/listen` request names. */
export function urisWantedBy({ params: { notifications } }: Glance): string[] {
  const uris = isRecord(notifications) ? notifications.resourceSubscriptions : undefined;
  return Array.isArray(uris) ? uris.filter((uri) => typeof uri === 'string') : [];
}

export function rpcError(status: number, code: number, message: string, id?: Glance['id']): Response {
  const headers: Record<string, string> = status === 405 ? { Allow: 'POST' } : {};
  return json({ jsonrpc: '2.0', id: id ?? null, error: { code, message } }, { status, headers });
}
