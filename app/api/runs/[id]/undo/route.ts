import { operationRoute } from '@/lib/http/route';
import { undoRun } from '@/lib/vault/undo/undo';

export const POST = operationRoute(undoRun);
