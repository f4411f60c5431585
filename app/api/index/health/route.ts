import { operationRoute } from '@/lib/http/route';
import { getIndexHealth } from '@/lib/vault/index-health';

export const GET = operationRoute(getIndexHealth);
