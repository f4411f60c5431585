import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it, onTestFinished } from 'vitest';
import { listen } from '../support/events';
import { IdentityProvider } from '../support/identity-provider';
import { TestServer } from '../support/server';
import { ownServer, sharedServer } from '../support/shared-server';
import { scratchDir } from '../support/unprivileged';
import { Agent, Api } from '../support/user';

const [hub, gitHub, company] = await Promise.all([1, 2, 3].map(() => new IdentityProvider().start()));
afterAll(() => [hub, gitHub, company].forEach((provider) => provider.stop()));

const AUDIENCE = 'api://notes';
const companyTokens = { TEPHRA_TOKEN_ISSUER: company.url, TEPHRA_TOKEN_AUDIENCE: AUDIENCE };
const server = sharedServer({
  env: {
    ...hub.settings.huggingface,
    ...gitHub.settings.github,
    ...company.settings.oidc,
    ...companyTokens,
    TEPHRA_ALLOWED_ACCOUNTS: 'huggingface:Ada, github:id:42, guest@elsewhere.test',
    TEPHRA_ALLOWED_EMAIL_DOMAINS: 'acme.test',
    TEPHRA_ALLOWED_HF_ORGS: 'acme',
  },
});

const staff = (sub: string) => ({ sub, email: `${sub}@acme.test`, email_verified: true });
const signIn = (sub: string, url = server.url) => company.signIn(url, 'oidc', staff(sub));
const bearer = (token: string, url = server.url) => new Api(url, { Authorization: `Bearer ${token}` });
const statusOf = async (api: Api) => (await api.request('GET', '/api/me')).status;

describe('signing in', () => {
  it('prints no link when a provider is set', () => {
    expect(server.output).toContain('with Hugging Face or GitHub or Acme');
    expect(server.link).toBe('');
  });

  it('asks Hugging Face only for the scopes that the Space declares', async () => {
    const { me } = await hub.signIn(server.url, 'huggingface', { sub: 'h1', preferred_username: 'ada' });
    expect(me.profile.name).toBe('ada');
    expect(Object.fromEntries(hub.authorizations.at(-1) ?? [])).toMatchObject({
      scope: 'openid profile',
      code_challenge_method: 'S256',
      redirect_uri: `${server.url}/api/auth/callback/huggingface`,
    });
  });

  it('keeps one id at three providers apart, and two accounts with one address', async () => {
    const people = [
      await hub.signIn(server.url, 'huggingface', staff('42')),
      await gitHub.signIn(server.url, 'github', { id: 42, login: 'octo' }),
      await signIn('42'),
      await company.signIn(server.url, 'oidc', { ...staff('42'), sub: '43' }),
    ];
    const ids = people.map(({ me }) => me.user_id);
    expect(new Set(ids.filter((id) => /^_[0-9a-f]{32}$/.test(id))).size).toBe(4);
    const renamed = await gitHub.signIn(server.url, 'github', { id: 42, login: 'cat' });
    expect(renamed.me).toMatchObject({ user_id: ids[1], profile: { name: 'cat' } });
  });

  it.each([
    [true, 'huggingface', { sub: 'h2', orgs: [{ preferred_username: 'Acme' }] }],
    [false, 'huggingface', { sub: 'h3', orgs: [{ name: 'acme', preferred_username: 'other' }] }],
    [false, 'oidc', { sub: 'o1', preferred_username: 'ada', orgs: [{ preferred_username: 'acme' }] }],
    [true, 'oidc', { sub: 'o2', email: 'Guest@elsewhere.test', email_verified: 'true' }],
    [false, 'oidc', { sub: 'o3', email: 'o3@acme.test', email_verified: false }],
    [false, 'oidc', { sub: 'o4', email: 'o4@acme.test' }],
    [false, 'oidc', { sub: 'o5', email: 'o5@notacme.test', email_verified: true }],
    [false, 'github', { id: 7, login: '42', email: 'public@acme.test' }],
  ])('lets in (%s) an account of %s with %j', async (joins, id, account) => {
    const provider = { huggingface: hub, github: gitHub, oidc: company }[id] as IdentityProvider;
    const { landed, me } = await provider.signIn(server.url, id, account);
    expect([landed, me.error]).toEqual(
      joins ? ['/', undefined] : ['/signin?error=uninvited', 'unauthorized'],
    );
  });

  it('says when Hugging Face may not name the organisations, and asks for them once the Space declares that', async () => {
    const refusalAt = (url: string) => new Api(url, {}).ok('GET', '/signin?error=uninvited');
    await hub.signIn(server.url, 'huggingface', { sub: 'h4' });
    expect(await refusalAt(server.url)).toContain('add read-memberships to hf_oauth_scopes');
    await expect.poll(() => server.output).toMatch(/h4.*add read-memberships/);

    const scopes = 'openid profile read-memberships';
    const env = { ...hub.settings.huggingface, OAUTH_SCOPES: scopes, TEPHRA_ALLOWED_HF_ORGS: 'acme' };
    const { url } = await ownServer({ env });
    const { landed } = await hub.signIn(url, 'huggingface', {
      sub: 'h4',
      orgs: [{ preferred_username: 'acme' }],
    });
    expect([landed, hub.authorizations.at(-1)?.get('scope')]).toEqual(['/', scopes]);
    expect(await refusalAt(url)).not.toContain('read-memberships');
  });

  it.each([true, false])("goes by GitHub's word on whether an address is verified (%s)", async (verified) => {
    gitHub.gitHubEmails = [{ email: 'dev@acme.test', verified }];
    const { landed } = await gitHub.signIn(server.url, 'github', { id: 8, login: 'dev' });
    expect(landed).toBe(verified ? '/' : '/signin?error=uninvited');
  });

  it('returns to the wanted page, and never to another site', async () => {
    const landing = async (next: string) =>
      (await company.signIn(server.url, 'oidc', staff('next'), next)).landed;
    expect(await landing('/notes/A%20b.md#Top')).toBe('/notes/A%20b.md#Top');
    expect(await landing('http://127.0.0.1:1/')).toBe('/');
  });

  it('says so when the provider is down', async () => {
    hub.isDown = true;
    const { landed } = await hub
      .signIn(server.url, 'huggingface', staff('late'))
      .finally(() => (hub.isDown = false));
    expect(landed).toMatch(/^\/signin\?error=/);
    await expect.poll(() => server.output).toContain('A sign-in failed');
  });
});

describe('an account', () => {
  it('is shut out of everything while it is disabled, and keeps its vault', async () => {
    const { api, me } = await signIn('leaver');
    await api.ok('PUT', '/api/notes/Kept', { body: 'kept' });
    const own = bearer((await api.ok('POST', '/api/tokens', {})).token);
    const all = [api, own, bearer(await company.accessToken({ sub: 'leaver', aud: AUDIENCE }))];
    const streams = await Promise.all(all.map((caller) => listen(caller)));
    await server.cli('user', 'disable', me.user_id);
    expect(await Promise.all(all.map(statusOf))).toEqual([401, 401, 401]);
    await Promise.all(streams.map(({ ended }) => ended));
    expect((await signIn('leaver')).landed).toBe('/signin?error=disabled');
    expect(await server.cli('user', 'list')).toContain(`${me.user_id}\tdisabled\tleaver@acme.test`);

    await server.cli('user', 'enable', me.user_id);
    expect(await own.ok('GET', '/api/notes/Kept')).toMatchObject({ body: 'kept' });
  });

  it('is shut out when the rules for joining no longer take it in, and let back in with them', async () => {
    const own = await ownServer({ env: { ...company.settings.oidc, ...companyTokens } });
    const [stays, goes] = [await signIn('stays', own.url), await signIn('goes', own.url)];
    const callers = [
      stays.api,
      bearer(await own.cli('token', '--user', 'robot'), own.url),
      goes.api,
      bearer((await goes.api.ok('POST', '/api/tokens', {})).token, own.url),
      bearer(await company.accessToken({ sub: 'goes', aud: AUDIENCE }), own.url),
    ];
    async function statusesWith(settings: Record<string, string>) {
      await own.stop();
      Object.assign(own.options.env ?? {}, settings);
      await own.start();
      return Promise.all(callers.map(statusOf));
    }
    expect(await statusesWith({ TEPHRA_ALLOWED_ACCOUNTS: 'stays@acme.test' })).toEqual([
      200, 200, 401, 401, 403,
    ]);
    expect(await own.cli('user', 'list')).toContain(`${goes.me.user_id}\texcluded`);
    expect(await statusesWith({ TEPHRA_ALLOWED_EMAIL_DOMAINS: 'acme.test' })).toEqual([
      200, 200, 200, 200, 200,
    ]);
  });

  it('signs out everywhere, which leaves its tokens and other people alone', async () => {
    const [here, there, other] = [await signIn('many'), await signIn('many'), await signIn('other')];
    const { token } = await here.api.ok('POST', '/api/tokens', {});
    await here.api.ok('POST', '/api/signout', { everywhere: true });
    expect(await Promise.all([here.api, there.api, other.api, bearer(token)].map(statusOf))).toEqual([
      401, 401, 200, 200,
    ]);
  });

  it('is deleted with all that it had, even while in use, and can start afresh', async () => {
    const { api, me } = await signIn('gone');
    await api.ok('PUT', '/api/notes/Mine', { body: 'mine' });
    const agent = bearer((await api.ok('POST', '/api/tokens', {})).token);
    const stream = await listen(agent);
    const { readable, writable } = new TransformStream();
    const upload = writable.getWriter();
    void upload.write(Buffer.from('{"body":'));
    const late = agent.request('PUT', '/api/notes/Late', { body: readable });
    const folders = ['vaults', 'state/vaults'].map((parent) => join(server.data, parent, me.user_id));

    expect((await api.request('DELETE', '/api/me', { json: { confirm: 'someone' } })).status).toBe(400);
    expect(folders.map(existsSync)).toEqual([true, true]);
    await api.ok('DELETE', '/api/me', { confirm: me.user_id });
    await stream.ended;
    void upload.write(Buffer.from('"late"}'));
    void upload.close();
    expect([(await late).status, await statusOf(api), ...folders.map(existsSync)]).toEqual([
      401,
      401,
      false,
      false,
    ]);

    const again = await signIn('gone');
    expect((await again.api.request('GET', '/api/history/Mine')).status).toBe(404);
    expect((await again.api.request('GET', '/api/notes/Welcome')).status).toBe(200);
    expect(await statusOf(agent)).toBe(401);
  });
});

describe("a company's token", () => {
  const token = (claims: object) =>
    company.accessToken({ sub: 'worker', aud: AUDIENCE, cid: 'bot', ...claims });

  it("opens the vault of the person's browser sign-in, as one agent across tokens", async () => {
    const { api } = await signIn('worker');
    for (const [index, claims] of [
      {},
      { sub: 'login@acme.test', uid: 'worker', scp: ['openid'] },
    ].entries()) {
      const agent = await new Agent(server.url, await token(claims), '').connect();
      await agent.call('write_note', { path: `Report ${index}`, body: 'done' });
      expect((await agent.api.request('GET', '/api/tokens')).status).toBe(403);
    }
    expect((await api.ok('GET', '/api/runs')).runs).toMatchObject([{ actor: 'bot', change_count: 2 }]);
  });

  it('is narrowed by its scopes', async () => {
    expect(await bearer(await token({ scp: ['notes:read'] })).ok('GET', '/api/me')).toMatchObject({
      access: 'read',
    });
  });

  it.each([
    [401, { aud: 'api://other' }],
    [401, { iss: 'https://other.test' }],
    [401, { exp: 1 }],
    [401, { exp: undefined }],
    [401, { at_hash: 'an ID token' }],
    [401, { aud: [AUDIENCE, 'tephra'] }],
    [401, { sub: 'bot' }],
    [401, { ...staff('k1'), cid: undefined, azp: 'Job', preferred_username: 'service-account-job' }],
    [401, { ...staff('k2'), username: 'service-account-bot' }],
    [401, { ...staff('k3'), clientHost: '192.0.2.1' }],
    [200, { ...staff('k4'), preferred_username: 'service-account-manager' }],
    [401, { oid: 'app', tid: 'acme', roles: ['Notes.Write'] }],
    [401, { idtyp: 'app', scp: 'notes' }],
    [403, { sub: 'stranger' }],
    [200, staff('newcomer')],
  ])('gets %i with %j', async (status, claims) => {
    expect(await statusOf(bearer(await token(claims)))).toBe(status);
  });

  it('reaches the vault of an Entra sign-in by its oid and tenant, for as long as the account lasts', async () => {
    const own = await ownServer({ env: { ...company.settings.oidc, ...companyTokens } });
    const person = { oid: 'object-1', tid: 'acme' };
    const userOf = async (claims = {}, { url } = own) => {
      const entra = { sub: 'for the API', cid: undefined, appid: 'bot', scp: 'notes', ...person, ...claims };
      const { status, body } = await bearer(await token(entra), url).request('GET', '/api/me');
      return body.user_id ?? status;
    };
    const signInAtEntra = (sub: string) => {
      company.idClaims = person;
      return signIn(sub, own.url).finally(() => (company.idClaims = {}));
    };
    const { me: earlier } = await signIn('for the browser', own.url);
    expect(await userOf()).toBe(403);

    const { me } = await signInAtEntra('for the browser');
    expect([me.user_id, await userOf()]).toEqual([earlier.user_id, earlier.user_id]);
    expect([await userOf({ tid: 'other' }), await userOf({ oid: 'object-2' })]).toEqual([403, 403]);

    const [backup, restored] = [join(scratchDir(), 'backup.zip'), new TestServer(own.options)];
    onTestFinished(() => restored.dispose());
    await own.cli('backup', backup);
    await restored.cli('restore', backup);
    await restored.start();
    expect(await userOf({}, restored)).toBe(me.user_id);

    // A new registration of the sign-in's application gives everyone a new `sub`.
    const again = await signInAtEntra('for another client');
    expect(await userOf()).toBe(again.me.user_id);
    await again.api.ok('DELETE', '/api/me', { confirm: again.me.user_id });
    expect(await userOf()).toBe(403);
  });

  it("is refused with another's signature", async () => {
    const forged = await hub.accessToken({ sub: 'worker', aud: AUDIENCE, iss: company.url });
    expect(await statusOf(bearer(forged))).toBe(401);
  });

  it('is refused while the keys cannot be fetched, as is a user whom a setting disables', async () => {
    const { me } = await signIn('barred');
    const { url } = await ownServer({ env: { ...companyTokens, TEPHRA_DISABLED_USERS: me.user_id } });
    const [api, barred] = [bearer(await token({}), url), bearer(await token({ sub: 'barred' }), url)];
    company.isDown = true;
    expect(await statusOf(api).finally(() => (company.isDown = false))).toBe(503);
    expect([await statusOf(api), await statusOf(barred)]).toEqual([200, 401]);
  });

  it("can be introspected, which sees a revocation at once and is never shown Tephra's own tokens", async () => {
    const client = { TEPHRA_TOKEN_CLIENT_ID: 'api', TEPHRA_TOKEN_CLIENT_SECRET: 'secret' };
    const { url } = await ownServer({ env: { ...company.settings.oidc, ...companyTokens, ...client } });
    const { api, me } = await signIn('worker', url);
    const good = { active: true, sub: 'login', uid: 'worker', aud: AUDIENCE, scope: 'openid notes:propose' };
    company.opaque.set('opaque', good);
    const agent = bearer('opaque', url);
    expect(await agent.ok('GET', '/api/me')).toMatchObject({ user_id: me.user_id, access: 'propose' });
    company.isDown = true;
    expect(await statusOf(agent).finally(() => (company.isDown = false))).toBe(503);

    for (const change of [
      { active: false },
      { aud: 'other' },
      { aud: undefined },
      { exp: 1 },
      { token_type: 'refresh_token' },
    ]) {
      company.opaque.set('opaque', { ...good, ...change });
      expect([change, await statusOf(agent)]).toEqual([change, 401]);
    }
    expect(await statusOf(bearer((await api.ok('POST', '/api/tokens', {})).token, url))).toBe(200);
    expect(new Set(company.introspected)).toEqual(new Set(['opaque']));
  });
});
