import { operationRoute } from '@/lib/http/route';
import { deleteFolder } from '@/lib/vault/files/folders';

export const DELETE = operationRoute(deleteFolder);
