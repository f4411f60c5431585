import { operationRoute } from '@/lib/http/route';
import { createFolder } from '@/lib/vault/files/folders';

export const POST = operationRoute(createFolder);
