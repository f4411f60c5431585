import { describeCaller } from '@/lib/access/users';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';

export const GET = route('read', async ({ services, caller }) =>
  json(await describeCaller(services, caller)),
);
