import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { searchNotes } from '@/lib/vault/find/search-notes';

export const GET = route('read', async (call) => {
  const { q, ...rest } = call.query;
  return json(await call.perform(searchNotes, { query: q, ...rest }));
});
