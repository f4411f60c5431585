import { operationRoute } from '@/lib/http/route';
import { acceptRun } from '@/lib/vault/review/decide';

export const POST = operationRoute(acceptRun);
