import { operationRoute } from '@/lib/http/route';
import { getMentions } from '@/lib/vault/get-mentions';

export const GET = operationRoute(getMentions);
