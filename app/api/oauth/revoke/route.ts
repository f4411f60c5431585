import { revoke } from '@/lib/access/oauth/token-endpoint';
import { oauthRoute, preflight, readClientPost } from '@/lib/http/oauth';
import { json } from '@/lib/http/responses';

export const POST = oauthRoute(async (request, services) => {
  await revoke(services, await readClientPost(request, services));
  return json({});
});
export const OPTIONS = preflight;
