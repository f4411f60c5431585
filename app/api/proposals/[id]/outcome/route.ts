import { operationRoute } from '@/lib/http/route';
import { getProposal } from '@/lib/vault/review/proposals';

export const GET = operationRoute(getProposal);
