import { revokeToken } from '@/lib/access/tokens';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';

export const DELETE = route('person', async ({ services, caller, tail }) => {
  await revokeToken(services, caller.userId, tail);
  return json({ status: 'ok', id: tail });
});
