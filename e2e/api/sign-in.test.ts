import { rmSync } from 'node:fs';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import { decodeJwt, decodeProtectedHeader } from 'jose';
import { expect, it, onTestFinished } from 'vitest';
import { readFiles, temporaryDir, writeFiles } from '../support/files';
import { ownServer, sharedServer } from '../support/shared-server';
import { Api, signInWith } from '../support/user';

const server = sharedServer();

it('signs in once with the printed link, which a probe does not use up', async () => {
  await fetch(server.link, { method: 'HEAD' });
  const person = await signInWith(server.link);
  expect(await person.ok('GET', '/api/me')).toMatchObject({
    user_id: 'local',
    mcp_url: `${server.url}/api/mcp`,
  });

  const again = await fetch(server.link, { redirect: 'manual' });
  expect(again.headers.get('location')).toBe('/signin?error=link');
  expect(again.headers.getSetCookie().join()).not.toContain('session-token');
});

it('ends every copy of a cookie at sign-out', async () => {
  const person = await (await server.user()).person();
  await person.ok('POST', '/api/signout');
  expect((await person.request('GET', '/api/me')).status).toBe(401);
});

it('issues a 90-day HS256 token, shows it once, and lets only its owner revoke it', async () => {
  const [user, other] = [await server.user(), await server.user()];
  const person = await user.person();
  const { token, id } = await person.ok('POST', '/api/tokens', {
    name: 'Scribe',
    access: 'read',
    folders: ['Work/'],
  });
  const { sub, jti, iat = 0, exp = 0 } = decodeJwt(token);
  expect([decodeProtectedHeader(token).alg, sub, jti, (exp - iat) / 86_400]).toEqual([
    'HS256',
    user.name,
    id,
    90,
  ]);

  const api = new Api(server.url, { Authorization: `Bearer ${token}` });
  expect((await (await other.person()).request('DELETE', `/api/tokens/${id}`)).status).toBe(404);
  expect(await api.ok('GET', '/api/me')).toMatchObject({
    user_id: user.name,
    access: 'read',
    folders: ['Work'],
  });
  const list = await person.ok('GET', '/api/tokens');
  expect(list.tokens).toMatchObject([{ id, name: 'Scribe', last_used: expect.any(String) }]);
  expect(JSON.stringify(list) + server.output).not.toContain(token);

  await person.ok('DELETE', `/api/tokens/${id}`);
  expect((await api.request('GET', '/api/me')).status).toBe(401);
});

it('takes a token in the address only if it was made as a link, and only for MCP', async () => {
  const person = await (await server.user()).person();
  const [link, plain] = [
    await person.ok('POST', '/api/tokens', { link: true }),
    await person.ok('POST', '/api/tokens', {}),
  ];
  expect([link.url, plain.url]).toEqual([`${server.url}/api/mcp?token=${link.token}`, undefined]);
  const client = new Client({ name: 'no-headers', version: '1' });
  await client.connect(new StreamableHTTPClientTransport(new URL(link.url)));
  expect((await client.callTool({ name: 'get_tags' })).isError).toBeFalsy();
  await client.close();

  const nobody = new Api(server.url);
  const refused = [
    await nobody.request('POST', `/api/mcp?token=${plain.token}`),
    await nobody.request('GET', `/api/notes?token=${link.token}`),
    await nobody.request('GET', '/api/notes', { headers: { Authorization: `Bearer ${link.token}` } }),
  ];
  expect(refused.map(({ status }) => status)).toEqual([401, 401, 401]);
  expect(server.output + JSON.stringify(readFiles(server.data, 'latin1'))).not.toContain(link.token);
});

it('leaves the files of a folder served in place when its account is deleted', async () => {
  const folder = temporaryDir();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, { 'Mine.md': 'mine' });
  const person = await signInWith((await ownServer({ args: ['--vault', folder] })).link);
  await person.ok('GET', '/api/notes/Mine');
  await person.ok('DELETE', '/api/me', { confirm: 'local' });
  expect(readFiles(folder)).toEqual({ 'Mine.md': 'mine' });
});

it.each([{ access: 'admin' }, { days: 0 }, { folders: ['../x'] }, { folders: [''] }, { name: 'two\nlines' }])(
  'issues no token for %j',
  async (json) => {
    const person = await (await server.user()).person();
    expect((await person.request('POST', '/api/tokens', { json })).status).toBe(400);
    expect(await person.ok('GET', '/api/tokens')).toEqual({ tokens: [] });
  },
);

it('limits the calls of each token, and says how long to wait', async () => {
  const user = await (await ownServer({ env: { TEPHRA_RATE_LIMIT: '3' } })).user();
  const [busy, calm] = [await user.agent(), await user.agent()];
  for (let call = 0; call < 3; call += 1) await busy.call('get_tags');
  expect(await busy.attempt('get_tags')).toMatchObject({
    error: 'rate_limited',
    retry_after: expect.any(Number),
  });
  const { status, headers } = await busy.api.request('GET', '/api/tags');
  expect([status, Number(headers.get('retry-after')) > 0]).toEqual([429, true]);
  expect((await calm.api.request('GET', '/api/tags')).status).toBe(200);
});

it('uses its public address, and secure cookies, behind a proxy', async () => {
  const proxied = await ownServer({ env: { TEPHRA_URL: 'https://notes.example.com' } });
  expect(proxied.link).toMatch(/^https:\/\/notes\.example\.com\/login/);
  const person = await signInWith(proxied.link, proxied.url);
  expect(person.headers.Cookie).toContain('__Secure-authjs.session-token');
  expect(await person.ok('PUT', '/api/notes/a', { body: '' })).toMatchObject({ version: 1 });
  expect((await person.ok('GET', '/api/me')).mcp_url).toBe('https://notes.example.com/api/mcp');
});
