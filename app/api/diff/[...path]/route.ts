import { operationRoute } from '@/lib/http/route';
import { getDiff } from '@/lib/vault/history/get-diff';

export const GET = operationRoute(getDiff);
