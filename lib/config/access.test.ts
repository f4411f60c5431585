import { expect, it } from 'vitest';
import { identityFrom, userIdOf } from '../access/identity';
import { loadConfig } from '.';

const OIDC = { TEPHRA_OIDC_ISSUER: 'https://login.test/', TEPHRA_OIDC_CLIENT_ID: 'tephra' };

it('needs nothing but what a Space injects', () => {
  const { publicUrl, access } = loadConfig({
    SPACE_HOST: 'me-notes.space.test',
    OPENID_PROVIDER_URL: 'https://hub.test',
    OAUTH_CLIENT_ID: 'id',
    OAUTH_CLIENT_SECRET: 'secret',
    OAUTH_SCOPES: 'openid profile email',
    TEPHRA_ALLOWED_ACCOUNTS: 'Me',
  });
  expect(publicUrl).toBe('https://me-notes.space.test');
  expect(access.providers).toMatchObject([{ id: 'huggingface', scopes: 'openid profile email' }]);
  expect(access.admission.accounts).toEqual(['huggingface:me']);
});

it.each([
  [{ TEPHRA_OIDC_ISSUER: 'login.test' }, 'TEPHRA_OIDC_ISSUER must be an address'],
  [{ TEPHRA_OIDC_ISSUER: 'https://login.test' }, 'TEPHRA_OIDC_CLIENT_ID is needed'],
  [{ TEPHRA_GITHUB_CLIENT_ID: 'app' }, 'TEPHRA_GITHUB_CLIENT_SECRET is needed'],
  [{ TEPHRA_TOKEN_ISSUER: 'https://login.test' }, 'TEPHRA_TOKEN_AUDIENCE is needed'],
  [{ ...OIDC, TEPHRA_ALLOWED_ACCOUNTS: 'gitlab:me' }, 'has "gitlab:me"'],
  [{ ...OIDC, TEPHRA_ALLOWED_EMAIL_DOMAINS: ',' }, 'TEPHRA_ALLOWED_EMAIL_DOMAINS must list'],
])('refuses %j', (environment, message) => expect(() => loadConfig(environment)).toThrow(message));

it('gives an account the same user id in every version, however its issuer is spelled', () => {
  for (const issuer of ['https://login.test', 'https://LOGIN.test:443/']) {
    const identity = identityFrom({ id: 'oidc', issuer, idClaim: 'sub' }, { sub: '1' });
    expect(identity && userIdOf(identity)).toBe('_72e9db9c083721e6e29ac977a3e7423d');
  }
});
