import { operationRoute } from '@/lib/http/route';
import { restoreNote } from '@/lib/vault/history/restore-note';

export const POST = operationRoute(restoreNote);
