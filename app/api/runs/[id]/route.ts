import { operationRoute } from '@/lib/http/route';
import { getRun } from '@/lib/vault/activity/runs';

export const GET = operationRoute(getRun);
