import { operationRoute } from '@/lib/http/route';
import { createFolder } from '@/lib/vault/folders';

export const POST = operationRoute(createFolder);
