import { exchange } from '@/lib/access/oauth/token-endpoint';
import { oauthRoute, preflight, readClientPost } from '@/lib/http/oauth';
import { json } from '@/lib/http/responses';

export const POST = oauthRoute(async (request, services) =>
  json(await exchange(services, await readClientPost(request, services))),
);
export const OPTIONS = preflight;
