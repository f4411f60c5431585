import { operationRoute } from '@/lib/http/route';
import { inspectProposal } from '@/lib/vault/review/proposals';

export const GET = operationRoute(inspectProposal);
