import { operationRoute } from '@/lib/http/route';
import { getTree } from '@/lib/vault/find/tree-and-graph';

export const GET = operationRoute(getTree);
