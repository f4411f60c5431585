import { operationRoute } from '@/lib/http/route';
import { getProperties } from '@/lib/vault/find/get-properties';

export const GET = operationRoute(getProperties);
