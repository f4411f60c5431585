import { operationRoute } from '@/lib/http/route';
import { restoreFromTrash } from '@/lib/vault/history/trash';

export const POST = operationRoute(restoreFromTrash);
