import { operationRoute } from '@/lib/http/route';
import { getTree } from '@/lib/vault/overview';

export const GET = operationRoute(getTree);
