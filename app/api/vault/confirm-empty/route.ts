import { operationRoute } from '@/lib/http/route';
import { confirmEmpty } from '@/lib/vault/health/index-health';

export const POST = operationRoute(confirmEmpty);
