import { unescape } from 'node:querystring';
import OAuth2Server from '@node-oauth/oauth2-server';
import { publicOrigin } from '../../config';
import type { Authority } from '../authority';
import { verifyOwnToken } from '../bearer';
import { hashOf } from '../secrets';
import { DAY_MS } from '../tokens';
import { isDocumentAddress } from './client-documents';
import { oauthError } from './errors';
import { grantModel } from './grant-model';
import { GRANT_TYPES } from './metadata';
import { isOwnResource } from './resource';

/** A client's request to the token or the revocation endpoint. */
export interface ClientPost {
  form: URLSearchParams;
  authorization: string | null;
}

/** Returns the client's id. We check its secret ourselves, because the library makes that optional with PKCE. */
async function authenticateClient(
  { accounts }: Authority,
  { form, authorization }: ClientPost,
): Promise<string> {
  const basic = /^Basic +(\S+)$/i.exec(authorization ?? '')?.[1];
  const [id, secret] = basic
    ? Buffer.from(basic, 'base64')
        .toString()
        .split(':')
        .map((part) => unescape(part))
    : [form.get('client_id'), form.get('client_secret')];
  // A client identified by a metadata document has no secret. Its code or refresh token is the proof.
  if (id && isDocumentAddress(id)) return id;
  const client = id ? await accounts.oauth.client(id) : undefined;
  if (client && (client.secretHash === null || client.secretHash === hashOf(secret ?? ''))) return client.id;
  throw oauthError('invalid_client', 'The client is unknown, or its secret is wrong.', 401);
}

/** Redeems a code or a refresh token. */
export async function exchange(authority: Authority, post: ClientPost): Promise<object> {
  const { config } = authority;
  const { form } = post;
  const grantType = form.get('grant_type');
  if (grantType && !GRANT_TYPES.includes(grantType))
    throw oauthError('unsupported_grant_type', `Use ${GRANT_TYPES.join(' or ')}.`);
  const clientId = await authenticateClient(authority, post);
  if (!form.getAll('resource').every((resource) => isOwnResource(config, resource)))
    throw oauthError('invalid_target', `The resource here is ${publicOrigin(config)}/api/mcp.`);

  // Clients resend the scopes that they first asked for. The library would refuse any that were not granted, so
  // our model narrows them.
  const { scope, client_secret, ...body } = Object.fromEntries(form);
  const request = new OAuth2Server.Request({
    method: 'POST',
    headers: {
      'content-type': 'application/x-www-form-urlencoded',
      'content-length': form.toString().length,
    },
    query: {},
    body: { ...body, client_id: clientId },
  });
  const response = new OAuth2Server.Response();
  // The library's types require `getAccessToken`, but access tokens are checked in `bearer.ts`.
  const model = { ...grantModel(authority, clientId, form), getAccessToken: async () => undefined };
  const { accessSeconds, idleDays } = config.access.oauth;
  await new OAuth2Server({ model }).token(request, response, {
    accessTokenLifetime: accessSeconds,
    refreshTokenLifetime: (idleDays * DAY_MS) / 1000,
    requireClientAuthentication: { [String(grantType)]: false },
    requirePKCE: true,
  });
  return { ...(response.body as object), expires_in: accessSeconds };
}

/** RFC 7009. Either of a grant's tokens ends the whole grant, and an unknown token is no error. */
export async function revoke(authority: Authority, post: ClientPost): Promise<void> {
  const { accounts } = authority;
  const clientId = await authenticateClient(authority, post);
  const token = post.form.get('token');
  if (!token) throw oauthError('invalid_request', 'Send the token to revoke as "token".');
  const grantId =
    (await accounts.oauth.ticket(hashOf(token)))?.grantId ??
    (await verifyOwnToken(authority, token).catch(() => undefined))?.grant;
  const grant = typeof grantId === 'string' ? await accounts.token(grantId) : undefined;
  if (grant?.client?.id === clientId) await accounts.revokeToken(grant.userId, grant.id);
}
