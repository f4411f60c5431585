import { operationRoute } from '@/lib/http/route';
import { undoChange } from '@/lib/vault/undo/undo';

export const POST = operationRoute(undoChange);
