import { operationRoute } from '@/lib/http/route';
import { getHistory } from '@/lib/vault/history/get-history';
import { purgeHistory } from '@/lib/vault/history/purge-history';

export const GET = operationRoute(getHistory);
export const DELETE = operationRoute(purgeHistory);
