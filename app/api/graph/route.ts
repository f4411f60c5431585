import { operationRoute } from '@/lib/http/route';
import { getGraph } from '@/lib/vault/overview';

export const GET = operationRoute(getGraph);
