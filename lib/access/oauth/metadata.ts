import { type Config, publicOrigin } from '../../config';
import { SCOPES } from '../scopes';

export const GRANT_TYPES = ['authorization_code', 'refresh_token'];
export const CLIENT_AUTH_METHODS = ['none', 'client_secret_basic', 'client_secret_post'];

/** RFC 8414. */
export function serverMetadata(config: Config, canFetchDocuments = true): object {
  const issuer = publicOrigin(config);
  return {
    issuer,
    authorization_endpoint: `${issuer}/oauth/authorize`,
    token_endpoint: `${issuer}/api/oauth/token`,
    registration_endpoint: `${issuer}/api/oauth/register`,
    revocation_endpoint: `${issuer}/api/oauth/revoke`,
    scopes_supported: SCOPES,
    response_types_supported: ['code'],
    response_modes_supported: ['query'],
    grant_types_supported: GRANT_TYPES,
    code_challenge_methods_supported: ['S256'],
    token_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    revocation_endpoint_auth_methods_supported: CLIENT_AUTH_METHODS,
    authorization_response_iss_parameter_supported: true,
    client_id_metadata_document_supported: config.access.oauth.offersDocuments && canFetchDocuments,
  };
}

/** RFC 9728. */
export function resourceMetadata(config: Config, resource: string): object {
  return {
    resource,
    resource_name: 'Tephra',
    authorization_servers: [publicOrigin(config)],
    scopes_supported: SCOPES,
    bearer_methods_supported: ['header'],
  };
}
