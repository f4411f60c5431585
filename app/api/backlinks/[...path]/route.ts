import { operationRoute } from '@/lib/http/route';
import { getBacklinks } from '@/lib/vault/find/get-backlinks';

export const GET = operationRoute(getBacklinks);
