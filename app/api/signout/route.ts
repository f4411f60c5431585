import * as z from 'zod';
import { signOut } from '@/lib/http/next-auth';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { parseArguments } from '@/lib/vault/core/arguments';

const signOutRequest = z.strictObject({ everywhere: z.boolean().default(false) });

export const POST = route('person', async (call) => {
  const { everywhere } = parseArguments(signOutRequest, await call.input());
  if (everywhere) await call.services.accounts.removeSessionsOf(call.caller.userId);
  await signOut({ redirect: false, redirectTo: '/' });
  return json({ status: 'ok' });
});
