import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { OAuth2Issuer, OAuth2Service } from 'oauth2-mock-server';
import { Api } from './user';

type Claims = Record<string, unknown>;

/** An OpenID provider on loopback, which also answers at GitHub Enterprise's addresses. */
export class IdentityProvider {
  readonly issuer = new OAuth2Issuer();
  /** Who is signed in there. Only `sub` goes in the ID token, and the rest is user info, as at Okta. */
  account: Claims = { sub: 'nobody' };
  /** Further claims of the ID token, as at Entra. */
  idClaims: Claims = {};
  gitHubEmails: Claims[] = [];
  /** What introspection says of each token, and which it was asked about. */
  readonly opaque = new Map<string, Claims>();
  readonly introspected: string[] = [];
  readonly authorizations: URLSearchParams[] = [];
  isDown = false;
  url = '';
  private readonly service = new OAuth2Service(this.issuer);
  // It never closes an idle connection, which a client could be reusing just then.
  private readonly server = createServer(
    { keepAliveTimeout: 0 },
    (request, response) => void this.answer(request, response),
  );

  async start() {
    await this.issuer.keys.generate('RS256');
    await once(this.server.listen(0, '127.0.0.1'), 'listening');
    this.url = this.issuer.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
    this.service.on('beforeTokenSigning', ({ payload }) =>
      Object.assign(payload, this.idClaims, { sub: this.account.sub }),
    );
    this.service.on('beforeUserinfo', (response) => (response.body = this.account));
    this.service.on('beforeResponse', ({ body }) => 'login' in this.account && delete body.id_token);
    return this;
  }

  stop() {
    this.server.closeAllConnections();
    this.server.close();
  }

  /** The settings that make a server sign people in here. */
  get settings() {
    return {
      oidc: {
        TEPHRA_OIDC_ISSUER: this.url,
        TEPHRA_OIDC_CLIENT_ID: 'tephra',
        TEPHRA_OIDC_CLIENT_SECRET: 'secret',
        TEPHRA_OIDC_NAME: 'Acme',
      },
      huggingface: {
        OPENID_PROVIDER_URL: this.url,
        OAUTH_CLIENT_ID: 'space',
        OAUTH_CLIENT_SECRET: 'secret',
        OAUTH_SCOPES: 'openid profile',
      },
      github: {
        TEPHRA_GITHUB_URL: this.url,
        TEPHRA_GITHUB_CLIENT_ID: 'app',
        TEPHRA_GITHUB_CLIENT_SECRET: 'secret',
      },
    };
  }

  accessToken(claims: Claims) {
    return this.issuer.buildToken({ scopesOrTransform: (_, payload) => Object.assign(payload, claims) });
  }

  /** Follows a sign-in's redirects as a browser would, and gives where they end and the cookies. */
  async signIn(serverUrl: string, provider: string, account: Claims, next = '/') {
    this.account = account;
    const cookies = new Map<string, string>();
    const Cookie = () => [...cookies.values()].join('; ');
    let url = new URL(`/login?${new URLSearchParams({ provider, next })}`, serverUrl);
    while (
      url.origin === this.url ||
      (url.origin === serverUrl && /^\/(login|api\/auth)/.test(url.pathname))
    ) {
      const { headers } = await fetch(url, { redirect: 'manual', headers: { Cookie: Cookie() } });
      for (const cookie of headers.getSetCookie()) cookies.set(cookie.split('=')[0], cookie.split(';')[0]);
      url = new URL(headers.get('location') ?? '/no-redirect', url);
    }
    const api = new Api(serverUrl, { Cookie: Cookie(), Origin: serverUrl });
    return { api, landed: url.href.replace(serverUrl, ''), me: (await api.request('GET', '/api/me')).body };
  }

  private async answer(request: IncomingMessage, response: ServerResponse) {
    if (this.isDown) return request.destroy();
    const json = (body: unknown) =>
      response.setHeader('Content-Type', 'application/json').end(JSON.stringify(body));
    if (request.url === '/api/v3/user/emails') return json(this.gitHubEmails);
    if (request.url === '/api/v3/user') return json(this.account);
    if (request.url === '/introspect') {
      if (request.headers.authorization !== `Basic ${btoa('api:secret')}`)
        return response.writeHead(401).end();
      const token = new URLSearchParams(await text(request)).get('token') ?? '';
      this.introspected.push(token);
      return json(this.opaque.get(token) ?? { active: false });
    }
    request.url = request.url?.replace(/^\/login\/oauth\/(access_)?/, '/');
    if (request.url?.startsWith('/authorize'))
      this.authorizations.push(new URL(request.url, this.url).searchParams);
    this.service.requestHandler(request, response);
  }
}
