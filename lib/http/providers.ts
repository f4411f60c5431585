import type { Provider } from 'next-auth/providers';
import GitHub from 'next-auth/providers/github';
import { askAs, gitHubApi } from '../access/provider-profile';
import type { ProviderConfig } from '../config/access';

/** A configured provider as next-auth takes it. */
export function toNextAuthProvider(provider: ProviderConfig): Provider {
  const { id, name, issuer, clientId, clientSecret, scopes } = provider;
  const shared = { clientId, clientSecret, authorization: { params: { scope: scopes } } };
  if (id === 'github') {
    const url = `${gitHubApi(provider)}/user`;
    return GitHub({
      ...shared,
      enterprise: { baseUrl: issuer },
      checks: ['pkce', 'state'],
      // next-auth's default request also picks an email address, even an unverified one.
      userinfo: {
        url,
        request: ({ tokens }: { tokens: { access_token?: string } }) => askAs(tokens.access_token, url),
      },
    });
  }
  return {
    ...shared,
    type: 'oidc',
    id,
    name,
    issuer,
    // Hugging Face does not document a nonce. Other providers get one, in case they ignore PKCE.
    checks: id === 'huggingface' ? ['pkce', 'state'] : ['pkce', 'state', 'nonce'],
    client: { token_endpoint_auth_method: clientSecret ? 'client_secret_basic' : 'none' },
  };
}
