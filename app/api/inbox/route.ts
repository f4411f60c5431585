import { operationRoute } from '@/lib/http/route';
import { getInbox } from '@/lib/vault/review/proposals';

export const GET = operationRoute(getInbox);
