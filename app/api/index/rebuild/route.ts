import { operationRoute } from '@/lib/http/route';
import { rebuildIndex } from '@/lib/vault/health/index-health';

export const POST = operationRoute(rebuildIndex);
