import { operationRoute } from '@/lib/http/route';
import { getBacklinks } from '@/lib/vault/get-backlinks';

export const GET = operationRoute(getBacklinks);
