import { operationRoute } from '@/lib/http/route';
import { getPropertyValues } from '@/lib/vault/find/get-properties';

export const GET = operationRoute(getPropertyValues);
