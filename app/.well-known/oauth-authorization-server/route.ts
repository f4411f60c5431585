import { serverMetadata } from '@/lib/access/oauth/metadata';
import { oauthRoute, preflight } from '@/lib/http/oauth';
import { json } from '@/lib/http/responses';

export const GET = oauthRoute(async (_request, { config, clientDocuments }) =>
  json(serverMetadata(config, clientDocuments.canFetch)),
);
export const OPTIONS = preflight;
