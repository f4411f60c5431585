import { operationRoute } from '@/lib/http/route';
import { getLinks } from '@/lib/vault/find/get-links';

export const GET = operationRoute(getLinks);
