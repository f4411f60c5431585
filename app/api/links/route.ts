import { operationRoute } from '@/lib/http/route';
import { getLinks } from '@/lib/vault/get-links';

export const GET = operationRoute(getLinks);
