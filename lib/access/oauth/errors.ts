import OAuth2Server from '@node-oauth/oauth2-server';

/** For the error codes that the library has no class for. */
export function oauthError(name: string, description: string, status = 400): OAuth2Server.OAuthError {
  return new OAuth2Server.OAuthError(description, { name, code: status });
}

export function isOAuthError(error: unknown): error is OAuth2Server.OAuthError {
  return error instanceof OAuth2Server.OAuthError;
}
