import { operationRoute } from '@/lib/http/route';
import { listTrash } from '@/lib/vault/history/trash';

export const GET = operationRoute(listTrash);
