import { createHash } from 'node:crypto';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { beforeAll, describe, expect, it } from 'vitest';
import { listen } from '../support/events';
import { readFiles } from '../support/files';
import { OAuthApp } from '../support/oauth-app';
import { ownServer, sharedServer } from '../support/shared-server';
import { Api, signInWith } from '../support/user';

const server = sharedServer();
let person: Api, app: OAuthApp;

beforeAll(async () => {
  person = await signInWith(server.link);
  app = await new OAuthApp(person).register();
});

const bearer = (token: string, url = server.url) => new Api(url, { Authorization: `Bearer ${token}` });
const me = (token: string) => bearer(token).request('GET', '/api/me');

async function authorize(query: string, as = person) {
  const { status, headers } = await as.fetch('GET', `/oauth/authorize?${query}`);
  expect(status).toBe(303);
  return new URL(headers.get('location') ?? '', server.url);
}

describe('discovery', () => {
  it('starts from a 401, and names the resource as it was typed', async () => {
    for (const origin of [server.url, server.url.replace('127.0.0.1', 'localhost')]) {
      const { status, headers } = await fetch(`${origin}/api/mcp`, { method: 'POST' });
      const address = /resource_metadata="([^"]+)"/.exec(headers.get('www-authenticate') ?? '')?.[1];
      expect([status, address]).toEqual([401, `${origin}/.well-known/oauth-protected-resource/api/mcp`]);
      expect(await (await fetch(String(address))).json()).toMatchObject({
        resource: `${origin}/api/mcp`,
        authorization_servers: [server.url],
      });
    }
    expect((await me('wrong')).headers.get('www-authenticate')).toContain('error="invalid_token"');
  });

  it("gives a Space's public address everywhere, whatever the request's headers say", async () => {
    const space = await ownServer({ env: { SPACE_HOST: 'notes.space.test' } });
    const api = new Api(space.url, { 'X-Forwarded-Host': 'other.test' });
    const answers = [
      await api.ok('GET', '/.well-known/oauth-authorization-server'),
      await api.ok('GET', '/.well-known/oauth-protected-resource'),
      await api.ok('GET', '/.well-known/oauth-protected-resource/api/mcp'),
      (await api.request('POST', '/api/mcp')).headers.get('www-authenticate'),
    ];
    expect(new Set(JSON.stringify(answers).match(/https?:\/\/[\w.:]+/g))).toEqual(
      new Set(['https://notes.space.test']),
    );
    expect(answers[0]).toMatchObject({
      issuer: 'https://notes.space.test',
      code_challenge_methods_supported: ['S256'],
      token_endpoint_auth_methods_supported: expect.arrayContaining(['none']),
      client_id_metadata_document_supported: true,
      authorization_response_iss_parameter_supported: true,
    });
  });
});

describe('registration', () => {
  it.each([
    [201, ['https://claude.ai/api/mcp/auth_callback']],
    [201, ['http://127.0.0.1/', 'http://127.0.0.1:33418/', 'https://vscode.dev/redirect']],
    [201, ['http://localhost:8787/callback', 'cursor://anysphere.cursor-mcp/oauth/callback']],
    [400, ['cursor://other/callback']],
    [400, ['http://app.test/callback']],
    [400, ['http://localhost@app.test/']],
    [400, ['https://app.test/#fragment']],
    [400, ['javascript:alert(1)']],
    [400, []],
  ])('answers %i to %j', async (status, redirect_uris) => {
    const answer = await app.open.request('POST', '/api/oauth/register', { json: { redirect_uris } });
    expect([answer.status, answer.body.error]).toEqual([
      status,
      status === 400 ? 'invalid_redirect_uri' : undefined,
    ]);
  });

  it('holds a client with a secret to it, in the body or in a header', async () => {
    const secretive = await new OAuthApp(person).register({
      token_endpoint_auth_method: 'client_secret_post',
    });
    const answer = await secretive.consent();
    for (const client_secret of [undefined, 'wrong'])
      expect(await secretive.redeem(answer, { client_secret })).toMatchObject({
        status: 401,
        body: { error: 'invalid_client' },
      });
    const basic = { Authorization: `Basic ${btoa(`${secretive.id}:${secretive.secret}`)}` };
    const { body } = await secretive.redeem(
      answer,
      { client_id: undefined, client_secret: undefined },
      basic,
    );
    expect((await secretive.refresh(body.refresh_token)).status).toBe(200);
  });
});

describe('authorization', () => {
  it('asks a stranger to sign in before anything else', async () => {
    const { pathname, searchParams } = await authorize(app.query(), app.open);
    expect([pathname, searchParams.get('next')]).toEqual(['/signin', `/oauth/authorize?${app.query()}`]);
  });

  it.each([
    ['invalid_request', { code_challenge: undefined }],
    ['invalid_request', { code_challenge_method: 'plain' }],
    ['unsupported_response_type', { response_type: 'token' }],
    ['invalid_target', { resource: 'https://other.test/api/mcp' }],
  ])('tells the client %s for %j', async (error, changes) => {
    for (const answer of [await authorize(app.query(changes)), await app.consent({}, changes)])
      expect(Object.fromEntries(answer.searchParams)).toEqual({
        error,
        error_description: expect.any(String),
        state: 'a state',
        iss: server.url,
      });
  });

  it.each([
    { client_id: 'unknown' },
    { redirect_uri: 'http://127.0.0.1/other' },
    { redirect_uri: 'http://127.0.0.1:80@app.test/callback' },
    { redirect_uri: 'https://app.test/callback' },
  ])('tells only the person about %j', async (changes) => {
    for (const { origin, pathname, search } of [
      await authorize(app.query(changes)),
      await app.consent({}, changes),
    ]) {
      expect(origin).toBe(server.url);
      expect((await person.request('GET', pathname + search)).body).toContain('This app cannot connect');
    }
  });

  it('accepts any port on a loopback callback', async () => {
    const redirect_uri = 'http://127.0.0.1:50123/callback';
    const answer = await app.consent({}, { redirect_uri });
    expect([answer.port, answer.searchParams.get('iss')]).toEqual(['50123', server.url]);
    expect((await app.redeem(answer, { redirect_uri })).status).toBe(200);
  });

  it('gives no code for a refusal, for no usable folder, or for an answer meant for another user', async () => {
    expect((await app.consent({ decision: 'deny' })).searchParams.get('error')).toBe('access_denied');
    for (const choice of [{ reach: 'some' }, { reach: 'some', other: '../x' }, { user: 'another' }])
      expect((await app.consent(choice)).pathname).toBe('/oauth/consent');
  });

  it('grants what the person chose, and never more than the client asked for', async () => {
    const chosen = await app.connect({ access: 'propose', reach: 'some', folder: 'Work', other: 'New/' });
    expect(chosen.scope).toBe('notes:read notes:propose');
    expect((await me(chosen.access_token)).body).toMatchObject({
      access: 'propose',
      folders: ['Work', 'New'],
    });
    const asked = await app.connect({ access: 'write' }, { scope: 'notes:read offline_access' });
    expect((await me(asked.access_token)).body.access).toBe('read');
  });

  it('cannot be framed', async () => {
    const { headers } = await person.request('GET', '/oauth/consent');
    expect(headers.get('content-security-policy')).toContain("frame-ancestors 'none'");
  });
});

describe('tokens', () => {
  it.each([
    ['invalid_grant', { code_verifier: 'x'.repeat(43) }],
    ['invalid_grant', { code_verifier: undefined }],
    ['invalid_grant', { client_id: 'https://other.test/client.json' }],
    ['invalid_request', { redirect_uri: 'http://127.0.0.1/other' }],
    ['invalid_target', { resource: 'https://other.test' }],
    ['unsupported_grant_type', { grant_type: 'client_credentials' }],
  ])('are refused as %s with %j', async (error, fields) => {
    expect(await app.redeem(await app.consent(), fields)).toMatchObject({ status: 400, body: { error } });
  });

  it('do not stand in for one another', async () => {
    const code = String((await app.consent()).searchParams.get('code'));
    const { access_token, refresh_token } = await app.connect();
    for (const token of [code, access_token])
      expect((await app.refresh(token)).body.error).toBe('invalid_grant');
    for (const token of [code, refresh_token]) expect((await me(token)).status).toBe(401);
    expect((await app.open.request('POST', `/api/mcp?token=${access_token}`)).status).toBe(401);
    expect(JSON.stringify(readFiles(server.data, 'latin1')) + server.output).not.toContain(refresh_token);
  });

  it('end with their grant when its code is used again', async () => {
    const answer = await app.consent();
    const { body } = await app.redeem(answer);
    expect((await app.redeem(answer)).body.error).toBe('invalid_grant');
    expect((await me(body.access_token)).status).toBe(401);
  });

  it('refresh without offline_access, as one agent, also from two windows that share a login', async () => {
    const first = await app.connect({ access: 'propose' });
    expect(first).toMatchObject({ token_type: 'Bearer', expires_in: 86_400 });
    const { proposal_id } = await bearer(first.access_token).ok('PUT', '/api/notes/Idea', {
      body: 'an idea',
    });
    const second = (await app.refresh(first.refresh_token, { scope: 'notes:write offline_access' })).body;
    expect(second.scope).toBe(first.scope);
    await bearer(second.access_token).ok('GET', `/api/proposals/${proposal_id}/outcome`);

    for (const { refresh_token } of [first, second, first])
      expect((await me((await app.refresh(refresh_token)).body.access_token)).status).toBe(200);
    expect((await me(second.access_token)).status).toBe(200);
  });

  it('are revoked when a refresh token comes back over an hour after its first use', async () => {
    const first = await app.connect();
    const second = (await app.refresh(first.refresh_token)).body;
    const backdate = (minutes: number) => {
      const db = new Sqlite(join(server.data, 'state/accounts.db'));
      const hash = createHash('sha256').update(first.refresh_token).digest('hex');
      db.prepare('UPDATE oauth_tickets SET used = ? WHERE hash = ?').run(Date.now() - minutes * 60_000, hash);
      db.close();
    };
    backdate(55);
    expect((await app.refresh(first.refresh_token)).status).toBe(200);
    backdate(61);
    for (const { refresh_token } of [first, second])
      expect(await app.refresh(refresh_token)).toMatchObject({
        status: 400,
        body: { error: 'invalid_grant' },
      });
    expect((await me(second.access_token)).status).toBe(401);
  });

  it('are revoked at the first reuse where the operator allows none', async () => {
    const strict = await ownServer({
      env: { TEPHRA_OAUTH_REUSE_SECONDS: '0', TEPHRA_OAUTH_DOCUMENTS: 'false' },
    });
    const client = await new OAuthApp(await signInWith(strict.link)).register();
    const { refresh_token } = await client.connect();
    const both = [await client.refresh(refresh_token), await client.refresh(refresh_token)];
    expect(both.map(({ status }) => status)).toEqual([200, 400]);
    expect(await client.open.ok('GET', '/.well-known/oauth-authorization-server')).toMatchObject({
      client_id_metadata_document_supported: false,
    });
  });

  it('survive two refreshes at once, which parallel calls cause', async () => {
    const { refresh_token } = await app.connect();
    for (const { body } of await Promise.all([app.refresh(refresh_token), app.refresh(refresh_token)]))
      expect((await me(body.access_token)).status).toBe(200);
  });

  it.each(['access_token', 'refresh_token'])(
    'are revoked by their own client only, through the %s',
    async (kind) => {
      const tokens = await app.connect();
      await (await new OAuthApp(person).register()).post('revoke', { token: tokens[kind] });
      const stream = await listen(bearer(tokens.access_token));
      expect((await me(tokens.access_token)).status).toBe(200);
      expect((await app.post('revoke', { token: tokens[kind] })).status).toBe(200);
      await stream.ended;
      expect((await app.refresh(tokens.refresh_token)).body.error).toBe('invalid_grant');
    },
  );

  it("follow the operator's settings, and outlast a restart", async () => {
    const env = {
      TEPHRA_OAUTH_ACCESS_SECONDS: '1',
      TEPHRA_OAUTH_REUSE_SECONDS: '300',
      TEPHRA_OAUTH_REGISTRATIONS: '1',
    };
    const strict = await ownServer({ env });
    const client = await new OAuthApp(await signInWith(strict.link)).register();
    const refused = await client.open.request('POST', '/api/oauth/register', { json: {} });
    expect([refused.status, Number(refused.headers.get('retry-after')) > 0]).toEqual([429, true]);

    const { access_token, refresh_token } = await client.connect();
    await strict.stop();
    await strict.start();
    await expect
      .poll(async () => (await bearer(access_token, strict.url).request('GET', '/api/me')).status)
      .toBe(401);
    const both = [await client.refresh(refresh_token), await client.refresh(refresh_token)];
    expect(both.map(({ status }) => status)).toEqual([200, 200]);
  });
});
