import { changeRoute, isNotModified } from '@/lib/http/conditional';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { deleteNote } from '@/lib/vault/notes/delete-note';
import { editNote } from '@/lib/vault/notes/edit-note';
import { readNote } from '@/lib/vault/notes/read-note';
import { writeNote } from '@/lib/vault/notes/write-note';

export const GET = route('read', async (call) => {
  const note = await call.perform(readNote, { ...call.query, path: call.tail });
  const headers = { ETag: `"${note.version}"` };
  return isNotModified(call.request, headers.ETag)
    ? new Response(null, { status: 304, headers })
    : json(note, { headers });
});

export const PUT = changeRoute(writeNote);
export const PATCH = changeRoute(editNote);
export const DELETE = changeRoute(deleteNote);
