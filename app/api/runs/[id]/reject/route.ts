import { operationRoute } from '@/lib/http/route';
import { rejectRun } from '@/lib/vault/review/decide';

export const POST = operationRoute(rejectRun);
