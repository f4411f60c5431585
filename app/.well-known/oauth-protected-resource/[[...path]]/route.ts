import { oauthError } from '@/lib/access/oauth/errors';
import { resourceMetadata } from '@/lib/access/oauth/metadata';
import { isOwnResource } from '@/lib/access/oauth/resource';
import { oauthRoute, preflight } from '@/lib/http/oauth';
import { originAsTyped } from '@/lib/http/origin';
import { json } from '@/lib/http/responses';

export const GET = oauthRoute(async (request, { config }) => {
  const path = new URL(request.url).pathname.slice('/.well-known/oauth-protected-resource'.length);
  const resource = originAsTyped(config, request) + path;
  if (!isOwnResource(config, resource)) throw oauthError('not_found', 'The MCP endpoint is /api/mcp.', 404);
  return json(resourceMetadata(config, resource));
});
export const OPTIONS = preflight;
