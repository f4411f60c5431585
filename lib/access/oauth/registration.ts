import { randomUUID } from 'node:crypto';
import * as z from 'zod';
import type { Authority } from '../authority';
import { displayName } from '../identity';
import { hashOf, newSecret } from '../secrets';
import { DAY_MS } from '../tokens';
import { oauthError } from './errors';
import { CLIENT_AUTH_METHODS, GRANT_TYPES } from './metadata';
import { hostOfRedirect, isAcceptableRedirect } from './redirect-uris';

const UNUSED_CLIENT_DAYS = 30;

const registration = z.object({
  redirect_uris: z.array(z.string()).min(1).max(20),
  client_name: z.string().nullish(),
  token_endpoint_auth_method: z.enum(CLIENT_AUTH_METHODS).nullish(),
  grant_types: z
    .array(z.string())
    .refine((types) => types.includes('authorization_code'), 'must include authorization_code')
    .nullish(),
});

/** Dynamic client registration (RFC 7591). The answer says what was registered, which may be less than was asked. */
export async function registerClient({ accounts, config }: Authority, body: unknown): Promise<object> {
  const parsed = registration.safeParse(body);
  if (!parsed.success) {
    const { path = [], message } = parsed.error.issues[0] ?? {};
    const code = path[0] === 'redirect_uris' ? 'invalid_redirect_uri' : 'invalid_client_metadata';
    throw oauthError(code, `${path.join('.') || 'The body'}: ${message}`);
  }
  const { redirect_uris: redirectUris, client_name } = parsed.data;
  if (!redirectUris.every((uri) => isAcceptableRedirect(config, uri))) {
    throw oauthError(
      'invalid_redirect_uri',
      'A redirect URI must be https, or http on localhost, with no fragment. The operator can allow another in TEPHRA_OAUTH_REDIRECT_URIS.',
    );
  }
  const method = parsed.data.token_endpoint_auth_method ?? 'none';
  const secret = method === 'none' ? undefined : newSecret();
  const client = {
    id: randomUUID(),
    name: displayName(client_name) ?? hostOfRedirect(String(redirectUris[0])),
    redirectUris,
    secretHash: secret ? hashOf(secret) : null,
  };
  await accounts.oauth.addClient(client, Date.now() + UNUSED_CLIENT_DAYS * DAY_MS);
  return {
    client_id: client.id,
    client_id_issued_at: Math.floor(Date.now() / 1000),
    ...(secret && { client_secret: secret, client_secret_expires_at: 0 }),
    client_name: client.name,
    redirect_uris: redirectUris,
    token_endpoint_auth_method: method,
    grant_types: GRANT_TYPES,
    response_types: ['code'],
  };
}
