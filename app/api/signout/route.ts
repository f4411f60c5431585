import { signOut } from '@/lib/http/next-auth';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';

export const POST = route('person', async () => {
  await signOut({ redirect: false, redirectTo: '/' });
  return json({ status: 'ok' });
});
