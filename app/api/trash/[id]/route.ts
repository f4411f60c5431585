import { operationRoute } from '@/lib/http/route';
import { purgeFromTrash } from '@/lib/vault/history/trash';

export const DELETE = operationRoute(purgeFromTrash);
