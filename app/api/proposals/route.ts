import { operationRoute } from '@/lib/http/route';
import { listProposals } from '@/lib/vault/review/proposals';

export const GET = operationRoute(listProposals);
