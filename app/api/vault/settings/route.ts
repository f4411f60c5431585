import { operationRoute } from '@/lib/http/route';
import { getSettings } from '@/lib/vault/settings/get-settings';

export const GET = operationRoute(getSettings);
