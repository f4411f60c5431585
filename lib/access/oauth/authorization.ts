import { randomUUID } from 'node:crypto';
import OAuth2Server from '@node-oauth/oauth2-server';
import { type Config, publicOrigin } from '../../config';
import { isSecureAddress } from '../../config/access';
import { TephraError } from '../../errors';
import type { AccessLevel } from '../../shapes/account';
import type { OAuthClient } from '../../store/accounts/oauth-store';
import type { Authority } from '../authority';
import { TICKET_PREFIX } from '../bearer';
import { accessWithin, scopesOf } from '../scopes';
import { hashOf, newSecret } from '../secrets';
import { isDocumentAddress } from './client-documents';
import { GRANT_TYPES } from './metadata';
import { isAcceptableRedirect, isRegisteredRedirect } from './redirect-uris';
import { isOwnResource } from './resource';

const CODE_SECONDS = 120;

/** A request from a known client, with a redirect URI that is safe to use. */
export interface AuthorizationRequest {
  client: OAuthClient;
  redirectUri: string;
  state: string | null;
  codeChallenge: string;
  resource: string;
  /** The highest access that the client asks for. */
  access: AccessLevel;
  /** An error in the request, to be sent to the client's redirect URI. */
  fault: { error: string; error_description: string } | undefined;
}

function faultIn(config: Config, query: URLSearchParams): AuthorizationRequest['fault'] {
  const fault = (error: string, error_description: string): AuthorizationRequest['fault'] => ({
    error,
    error_description,
  });
  const names = [...query.keys()].filter((name) => name !== 'resource');
  if (new Set(names).size < names.length) return fault('invalid_request', 'A parameter is repeated.');
  if (query.get('response_type') !== 'code')
    return fault('unsupported_response_type', 'Use response_type=code.');
  if (query.get('code_challenge_method') !== 'S256' || !/^[\w-]{43}$/.test(query.get('code_challenge') ?? ''))
    return fault('invalid_request', 'Send a PKCE code_challenge, with code_challenge_method=S256.');
  if (!query.getAll('resource').every((resource) => isOwnResource(config, resource)))
    return fault('invalid_target', `The resource here is ${publicOrigin(config)}/api/mcp.`);
  return undefined;
}

/**
 * Throws for an unknown client or redirect URI. Show that error to the person: there is no safe address to send
 * it to.
 */
export async function readAuthorizationRequest(
  { accounts, clientDocuments, config }: Authority,
  userId: string,
  query: URLSearchParams,
): Promise<AuthorizationRequest> {
  const refuse = (message: string): TephraError => new TephraError('invalid_input', message);
  if (!isSecureAddress(new URL(publicOrigin(config))))
    throw refuse(
      'Connecting an app this way needs https. Use a token, or set TEPHRA_URL to an https address.',
    );
  const id = query.get('client_id') ?? '';
  const client = await (isDocumentAddress(id)
    ? clientDocuments.client(id, userId)
    : accounts.oauth.client(id));
  if (!client)
    throw refuse('This server does not know the app. Remove the connection in the app, and add it again.');

  const { redirectUris } = client;
  const redirectUri = query.get('redirect_uri') ?? (redirectUris.length === 1 ? String(redirectUris[0]) : '');
  if (!isRegisteredRedirect(redirectUris, redirectUri) || !isAcceptableRedirect(config, redirectUri))
    throw refuse('The app has not registered this redirect URI, or the URI is not safe.');
  return {
    client,
    redirectUri,
    state: query.get('state'),
    codeChallenge: query.get('code_challenge') ?? '',
    resource: query.get('resource') ?? `${publicOrigin(config)}/api/mcp`,
    access: accessWithin('write', query.get('scope')),
    fault: faultIn(config, query),
  };
}

/** The redirect URI with the answer added. It always names the issuer (RFC 9207). */
export function answerAddress(
  config: Config,
  { redirectUri, state }: AuthorizationRequest,
  answer: Record<string, string>,
): string {
  const url = new URL(redirectUri);
  const parameters = { ...answer, ...(state !== null && { state }), iss: publicOrigin(config) };
  for (const [name, value] of Object.entries(parameters)) url.searchParams.set(name, value);
  return url.href;
}

/** Records what the person allowed, and gives the code that the client redeems for it. */
export async function issueCode(
  { accounts }: Authority,
  userId: string,
  { client, redirectUri, codeChallenge, resource, access: most }: AuthorizationRequest,
  choice: { access: AccessLevel; folders: string[] },
): Promise<string> {
  const access = accessWithin(most, scopesOf(choice.access));
  const consent = { clientName: client.name, redirectUri, codeChallenge, access, folders: choice.folders };
  const model: Partial<OAuth2Server.AuthorizationCodeModel> = {
    getClient: async () => ({ id: client.id, redirectUris: [redirectUri], grants: GRANT_TYPES }),
    generateAuthorizationCode: async () => TICKET_PREFIX + newSecret(),
    async saveAuthorizationCode(code, known, user) {
      await accounts.oauth.keepClient(client.id);
      await accounts.oauth.addTicket({
        hash: hashOf(code.authorizationCode),
        userId,
        grantId: randomUUID(),
        clientId: client.id,
        resource,
        consent,
        expires: code.expiresAt.getTime(),
        used: null,
      });
      return { ...code, client: known, user };
    },
  };
  const query = { response_type: 'code', client_id: client.id, code_challenge: codeChallenge };
  const server = new OAuth2Server({ model: model as OAuth2Server.AuthorizationCodeModel });
  const { authorizationCode } = await server.authorize(
    new OAuth2Server.Request({ method: 'GET', headers: {}, query }),
    new OAuth2Server.Response(),
    {
      authenticateHandler: { handle: () => ({ id: userId }) },
      authorizationCodeLifetime: CODE_SECONDS,
      allowEmptyState: true,
      requirePKCE: true,
    },
  );
  return authorizationCode;
}
