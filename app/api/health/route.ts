import { json } from '@/lib/http/responses';
import { openRoute } from '@/lib/http/route';

export const GET = openRoute(async (_, { accounts, config }) => {
  // Ready means that the accounts database answers.
  await accounts.user('');
  return json({ status: 'ok', storage: config.storage });
});
