import { operationRoute } from '@/lib/http/route';
import { getMentions } from '@/lib/vault/find/get-mentions';

export const GET = operationRoute(getMentions);
