import { createHash, randomBytes } from 'node:crypto';
import { Api } from './user';

type Fields = Record<string, string | undefined>;

function formOf(fields: Fields) {
  return new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== undefined) as string[][]);
}

/** An OAuth client, one request at a time. It reads redirects and never follows them. */
export class OAuthApp {
  readonly verifier = randomBytes(32).toString('base64url');
  readonly open: Api;
  id = '';
  secret: string | undefined;

  constructor(
    readonly person: Api,
    readonly redirectUri = 'http://127.0.0.1/callback',
  ) {
    this.open = new Api(person.url);
  }

  async register(metadata: object = {}) {
    const json = { client_name: 'Scribe', redirect_uris: [this.redirectUri], ...metadata };
    ({ client_id: this.id, client_secret: this.secret } = await this.open.ok(
      'POST',
      '/api/oauth/register',
      json,
    ));
    return this;
  }

  query(changes: Fields = {}) {
    return formOf({
      response_type: 'code',
      client_id: this.id,
      redirect_uri: this.redirectUri,
      state: 'a state',
      code_challenge: createHash('sha256').update(this.verifier).digest('base64url'),
      code_challenge_method: 'S256',
      resource: `${this.person.url}/api/mcp`,
      ...changes,
    }).toString();
  }

  /** Where the consent form's answer leads. */
  async consent(choice: Fields = {}, changes?: Fields) {
    const { user_id: user } = await this.person.ok('GET', '/api/me');
    const body = formOf({
      request: this.query(changes),
      user,
      decision: 'allow',
      access: 'write',
      reach: 'all',
      ...choice,
    });
    const { headers } = await this.person.fetch('POST', '/api/oauth/consent', { body });
    return new URL(headers.get('location') ?? '', this.person.url);
  }

  post(endpoint: 'token' | 'revoke', fields: Fields, headers?: Record<string, string>) {
    const body = formOf({ client_id: this.id, client_secret: this.secret, ...fields });
    return this.open.request('POST', `/api/oauth/${endpoint}`, { body, headers });
  }

  redeem(answer: URL, fields: Fields = {}, headers?: Record<string, string>) {
    const code = answer.searchParams.get('code') ?? '';
    const proof = { code, code_verifier: this.verifier, redirect_uri: this.redirectUri };
    return this.post('token', { grant_type: 'authorization_code', ...proof, ...fields }, headers);
  }

  refresh(refresh_token: string, fields?: Fields) {
    return this.post('token', { grant_type: 'refresh_token', refresh_token, ...fields });
  }

  /** The tokens of a new grant. */
  async connect(choice?: Fields, changes?: Fields) {
    return (await this.redeem(await this.consent(choice, changes))).body;
  }
}
