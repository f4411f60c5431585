import { describeCaller } from '@/lib/access/users';
import { TephraError } from '@/lib/errors';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { deleteAccount } from '@/lib/vault/account/delete-account';

export const GET = route('read', async ({ services, caller }) =>
  json(await describeCaller(services, caller)),
);

export const DELETE = route('person', async (call) => {
  const { userId } = call.caller;
  // This also stops a stale page from deleting another user who has signed in since.
  if ((await call.input()).confirm !== userId)
    throw new TephraError(
      'invalid_input',
      'To delete the account and all its notes, send its user_id as "confirm".',
    );
  await deleteAccount(call.services, userId);
  return json({ status: 'ok' });
});
