import { bodyLimit, readBytes } from '@/lib/http/body';
import { changeRoute, conditionalChange } from '@/lib/http/conditional';
import { route } from '@/lib/http/route';
import { serveFile } from '@/lib/http/serve-file';
import { sizeLimitOf } from '@/lib/vault/core/preconditions';
import { readAttachment, writeAttachment } from '@/lib/vault/files/attachments';
import { deleteNote } from '@/lib/vault/notes/delete-note';

export const GET = route('read', async (call) =>
  serveFile(call.request, await call.perform(readAttachment, { path: call.tail })),
);

export const PUT = route('write', async (call) => {
  const bytes = await readBytes(call.request, bodyLimit(call.services.config.limits, sizeLimitOf(call.tail)));
  return conditionalChange(call, writeAttachment, { ...call.query, bytes });
});

export const DELETE = changeRoute(deleteNote);
