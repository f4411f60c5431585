import { operationRoute } from '@/lib/http/route';
import { getHistory } from '@/lib/vault/get-history';

export const GET = operationRoute(getHistory, { tail: 'path' });
