import { operationRoute } from '@/lib/http/route';
import { getTags } from '@/lib/vault/get-tags';

export const GET = operationRoute(getTags);
