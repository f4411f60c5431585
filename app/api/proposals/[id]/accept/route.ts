import { operationRoute } from '@/lib/http/route';
import { acceptProposal } from '@/lib/vault/review/decide';

export const POST = operationRoute(acceptProposal);
