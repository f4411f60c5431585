import { operationRoute } from '@/lib/http/route';
import { listNotes } from '@/lib/vault/notes/list-notes';

export const GET = operationRoute(listNotes);
