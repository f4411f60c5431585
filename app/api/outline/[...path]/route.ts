import { operationRoute } from '@/lib/http/route';
import { getOutline } from '@/lib/vault/notes/get-outline';

export const GET = operationRoute(getOutline);
