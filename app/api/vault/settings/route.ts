import { operationRoute } from '@/lib/http/route';
import { getSettings } from '@/lib/vault/get-settings';

export const GET = operationRoute(getSettings);
