import { operationRoute } from '@/lib/http/route';
import { listRuns } from '@/lib/vault/activity/runs';

export const GET = operationRoute(listRuns);
