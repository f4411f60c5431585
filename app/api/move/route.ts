import { operationRoute } from '@/lib/http/route';
import { moveNote } from '@/lib/vault/move/move-note';

export const POST = operationRoute(moveNote);
