import { issueToken, listTokens, tokenRequest } from '@/lib/access/tokens';
import { json } from '@/lib/http/responses';
import { route } from '@/lib/http/route';
import { parseArguments } from '@/lib/vault/core/arguments';

export const GET = route('person', async ({ services, caller }) =>
  json(await listTokens(services, caller.userId)),
);

export const POST = route('person', async (call) => {
  const request = parseArguments(tokenRequest, await call.input());
  return json(await issueToken(call.services, call.caller.userId, request));
});
