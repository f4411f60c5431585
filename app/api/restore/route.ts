import { operationRoute } from '@/lib/http/route';
import { restoreNote } from '@/lib/vault/restore-note';

export const POST = operationRoute(restoreNote);
