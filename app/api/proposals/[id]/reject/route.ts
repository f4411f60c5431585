import { operationRoute } from '@/lib/http/route';
import { rejectProposal } from '@/lib/vault/review/decide';

export const POST = operationRoute(rejectProposal);
