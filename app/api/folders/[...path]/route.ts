import { operationRoute } from '@/lib/http/route';
import { deleteFolder } from '@/lib/vault/folders';

export const DELETE = operationRoute(deleteFolder);
