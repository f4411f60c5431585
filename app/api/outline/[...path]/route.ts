import { operationRoute } from '@/lib/http/route';
import { getOutline } from '@/lib/vault/get-outline';

export const GET = operationRoute(getOutline);
