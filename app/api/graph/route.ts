import { operationRoute } from '@/lib/http/route';
import { getGraph } from '@/lib/vault/find/tree-and-graph';

export const GET = operationRoute(getGraph);
