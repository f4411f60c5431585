import { operationRoute } from '@/lib/http/route';
import { getTags } from '@/lib/vault/find/get-tags';

export const GET = operationRoute(getTags);
