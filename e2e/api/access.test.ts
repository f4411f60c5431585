import { fileURLToPath } from 'node:url';
import { decodeJwt, SignJWT, UnsecuredJWT } from 'jose';
import { beforeAll, describe, expect, it } from 'vitest';
import { listen } from '../support/events';
import { readFiles } from '../support/files';
import { OAuthApp } from '../support/oauth-app';
import { sharedServer } from '../support/shared-server';
import { Agent, Api, type User } from '../support/user';
import { OWNER_FILES, ROUTES, SECRET, TOOLS } from './access-table';

const SERVER_SECRET = 'a secret that only these tests use';
const server = sharedServer({ env: { TEPHRA_SECRET: SERVER_SECRET } });
const guarded = Object.entries(ROUTES).filter(([, [needs]]) => needs !== 'open');
let owner: User, full: Agent;

beforeAll(async () => {
  owner = await server.user(OWNER_FILES);
  full = await owner.agent();
});

/** The status, and the body; of an event stream, what comes first. */
async function send(api: Api, route: string) {
  const [, url, options] = ROUTES[route];
  const response = await api.fetch(route.split(' ')[0], url, options);
  if (!response.headers.get('content-type')?.includes('event-stream'))
    return { status: response.status, text: await response.text() };
  const reader = response.body?.getReader();
  const text = Buffer.from((await reader?.read())?.value ?? '').toString();
  await reader?.cancel();
  return { status: response.status, text };
}

function signed(secret: string, claims: object) {
  const jwt = new SignJWT({ ...decodeJwt(full.token), ...claims }).setProtectedHeader({ alg: 'HS256' });
  return jwt.sign(Buffer.from(secret));
}

const bearer = (token: string) => new Api(server.url, { Authorization: `Bearer ${token}` });

it('has a row for every route and every tool', async () => {
  const sources = Object.entries(readFiles(fileURLToPath(new URL('../../app', import.meta.url))));
  const routes = sources
    .filter(([path]) => path.endsWith('route.ts'))
    .flatMap(([path, source]) =>
      [...source.matchAll(/^export (?:const \{|\{)[^}]*\}|^export (?:const|async function|function) \w+/gm)]
        .flatMap(([line]) => line.match(/\b(GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)\b/g) ?? [])
        .map((method) => `${method} /${path.replace(/\/?route\.ts$/, '')}`),
    );
  expect(Object.keys(ROUTES).sort()).toEqual(routes.sort());
  expect(Object.keys(TOOLS).sort()).toEqual(
    (await full.client.listTools()).tools.map(({ name }) => name).sort(),
  );
});

it('would notice a leak: the owner sees the secret by the same requests', async () => {
  for (const route of [
    'GET /api/notes',
    'GET /api/search',
    'GET /api/tags',
    'GET /api/export',
    'GET /api/vault/settings',
  ]) {
    expect((await send(full.api, route)).text).toContain(SECRET);
  }
  expect((await send(bearer(await signed(SERVER_SECRET, {})), 'GET /api/me')).status).toBe(200);
});

describe.each<[string, () => Promise<Api>]>([
  ['nobody', async () => new Api(server.url)],
  [
    'a made-up cookie',
    async () => new Api(server.url, { Cookie: 'authjs.session-token=abc', Origin: server.url }),
  ],
  ['an expired token', async () => bearer(await signed(SERVER_SECRET, { exp: 1 }))],
  ['a wrongly signed token', async () => bearer(await signed('some other secret', {}))],
  ['an unsigned token', async () => bearer(new UnsecuredJWT(decodeJwt(full.token)).encode())],
  ['a token with no record', async () => bearer(await signed(SERVER_SECRET, { jti: 'unknown' }))],
  ["a token that names another's vault", async () => bearer(await signed(SERVER_SECRET, { sub: 'local' }))],
  [
    'a revoked token',
    async () => {
      const agent = await owner.agent();
      await (await owner.person()).ok('DELETE', `/api/tokens/${agent.tokenId}`);
      return agent.api;
    },
  ],
  [
    'a revoked OAuth grant',
    async () => {
      const app = await new OAuthApp(await owner.person()).register();
      const { access_token } = await app.connect();
      await app.post('revoke', { token: access_token });
      return bearer(access_token);
    },
  ],
  [
    "a disabled user's token",
    async () => {
      const user = await server.user();
      const { api } = await user.agent();
      await server.cli('user', 'disable', user.name);
      return api;
    },
  ],
])('%s', (_, credentials) => {
  it('gets 401 on every route and tool', async () => {
    const api = await credentials();
    for (const [route] of guarded) {
      const { status, text } = await send(api, route);
      expect([route, status, JSON.parse(text).error]).toEqual([route, 401, 'unauthorized']);
    }
    for (const [name, [, input]] of Object.entries(TOOLS)) {
      const json = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name, arguments: input } };
      expect([name, (await api.request('POST', '/api/mcp', { json })).status]).toEqual([name, 401]);
    }
    expect(readFiles(owner.folder)).toEqual(OWNER_FILES);
  });
});

it('lets a read-only token read, and neither see nor use anything that writes', async () => {
  const agent = await owner.agent({ access: 'read' });
  for (const [route, [needs]] of guarded) {
    expect([route, (await send(agent.api, route)).status === 403]).toEqual([route, needs !== 'read']);
  }
  const listed = (await agent.client.listTools()).tools.map(({ name }) => name);
  for (const [tool, [needs, input]] of Object.entries(TOOLS)) {
    const { error } = await agent.attempt(tool, input);
    const readError = tool === 'get_proposal' ? 'not_found' : undefined;
    expect([tool, listed.includes(tool), error]).toEqual([
      tool,
      needs === 'read',
      needs === 'read' ? readError : 'forbidden',
    ]);
  }
  expect(readFiles(owner.folder)).toEqual(OWNER_FILES);
});

it('lets a token that may only propose change nothing, by any route or tool', async () => {
  const agent = await owner.agent({ access: 'propose' });
  for (const [route] of guarded) expect((await send(agent.api, route)).status, route).toBeLessThan(500);
  for (const [tool, [, input]] of Object.entries(TOOLS)) await agent.attempt(tool, input);
  expect(readFiles(owner.folder)).toEqual(OWNER_FILES);
  expect((await (await owner.person()).ok('GET', '/api/inbox')).pending_count).toBeGreaterThan(10);
});

it.each<[string, () => Promise<Agent>]>([
  ['another tenant', async () => (await server.user({ 'Shared/Open.md': 'their own plan' })).agent()],
  ['a token limited to a folder', () => owner.agent({ folders: ['Shared'] })],
  [
    'an OAuth grant limited to a folder',
    async () => {
      const app = await new OAuthApp(await owner.person()).register();
      const { access_token } = await app.connect({ reach: 'some', folder: 'Shared' });
      return new Agent(server.url, access_token, '').connect();
    },
  ],
])('shows %s nothing private, and lets it change nothing there', async (_, outsider) => {
  const agent = await outsider();
  for (const [route, [needs]] of guarded) {
    const { status, text } = await send(agent.api, route);
    expect(`${route} ${text}`).not.toContain(SECRET);
    expect(status, route).toBeLessThan(500);
    if (needs === 'person') expect(status, route).toBe(403);
  }
  for (const [name, [, input]] of Object.entries(TOOLS)) {
    const result = JSON.stringify(await agent.client.callTool({ name, arguments: input }));
    expect(`${name} ${result}`).not.toMatch(
      new RegExp(`${SECRET}|${btoa(OWNER_FILES['Private/Diary.md'].slice(0, 21))}`),
    );
  }
  expect(readFiles(owner.folder)).toEqual(OWNER_FILES);
});

it('shows a limited token nothing private in resources, prompts, completions or near matches', async () => {
  const user = await server.user({ ...OWNER_FILES, 'Prompts/Open/Brief.md': '![[Diary]] ![[hidden]]' });
  const completion = (uri: string, name: string) => ({
    ref: { type: 'ref/resource' as const, uri },
    argument: { name, value: '' },
  });
  async function answersTo(agent: Agent) {
    const { client } = agent;
    const { resourceTemplates } = await client.listResourceTemplates();
    const [notes, files, tag] = resourceTemplates.map(({ uriTemplate }) => uriTemplate);
    const answers = await Promise.allSettled([
      client.listResources(),
      client.readResource({ uri: notes.replace('{+path}', 'Private/Diary.md') }),
      client.readResource({ uri: tag.replace('/{+tag}', '') }),
      client.complete(completion(notes, 'path')),
      client.complete(completion(files, 'path')),
      client.complete(completion(tag, 'tag')),
      client.listPrompts(),
      client.getPrompt({ name: 'private' }),
      client.getPrompt({ name: 'brief' }),
      agent.attempt('read_note', { path: 'Shared/Diary' }),
      agent.attempt('search_notes', { query: 'path:Private OR hidden' }),
    ]);
    return answers.map((answer) =>
      JSON.stringify(answer.status === 'fulfilled' ? answer.value : answer.reason.message),
    );
  }
  for (const answer of await answersTo(await user.agent())) expect(answer).toContain(SECRET);
  for (const answer of await answersTo(await user.agent({ folders: ['Shared', 'Prompts/Open'] })))
    expect(answer).not.toContain(SECRET);
});

it("keeps a limited token from other folders' link targets, events and earlier versions", async () => {
  const user = await server.user({
    'Private/Draft.md': SECRET,
    'Private/Other.md': '',
    'Shared/Open.md': '[[Other]]',
  });
  const [person, agent] = [await user.person(), await user.agent({ folders: ['Shared'] })];
  expect((await agent.call('get_links', { path: 'Shared/Open' })).links).toEqual([
    { source: 'Shared/Open.md', text: 'Other' },
  ]);

  const stream = await listen(agent.api);
  await person.ok('PUT', '/api/notes/Private/Draft', { body: 'fit to share' });
  await person.ok('POST', '/api/move', { path: 'Private/Draft', new_path: 'Shared/Draft' });
  await expect.poll(stream.events).toEqual([
    {
      type: 'change',
      kind: 'note',
      action: 'create',
      path: 'Shared/Draft.md',
      version: 3,
      actor: user.name,
    },
  ]);
  expect((await agent.call('get_history', { path: 'Shared/Draft' })).revisions).toMatchObject([
    { version: 3 },
  ]);
  for (const tool of ['read_note', 'restore_note']) {
    expect(await agent.attempt(tool, { path: 'Shared/Draft', version: 1 })).toMatchObject({
      error: 'not_found',
    });
  }

  await person.ok('DELETE', `/api/tokens/${agent.tokenId}`);
  await stream.ended;
});

it('tells a limited token of a bulk change only if that reaches its folders', async () => {
  const many = Object.fromEntries(Array.from({ length: 60 }, (_, n) => [`Private/Old/${n}.md`, `${n}`]));
  const user = await server.user({ ...many, 'Shared/Open.md': '' });
  const [person, { api }] = [await user.person(), await user.agent({ folders: ['Shared'] })];
  const [limited, whole] = [await listen(api), await listen(person)];
  await person.ok('POST', '/api/move', { path: 'Private/Old', new_path: 'Private/New' });
  await person.ok('POST', '/api/move', { path: 'Private/New', new_path: 'Shared/New' });

  const [move, refresh] = [expect.objectContaining({ kind: 'folder' }), { type: 'refresh' }];
  await expect.poll(whole.events).toEqual([move, refresh, move, refresh]);
  await expect.poll(limited.events).toEqual([move, refresh]);
  await Promise.all([limited.close(), whole.close()]);
});

it('shows a limited token no count or date of changes elsewhere, and still lets it resume', async () => {
  const user = await server.user({ 'Private/Diary.md': '', 'Shared/Open.md': '' });
  const [person, { api }] = [await user.person(), await user.agent({ folders: ['Shared'] })];
  const [health, first, second] = [
    await api.ok('GET', '/api/index/health'),
    await listen(api),
    await listen(api),
  ];
  await person.ok('PUT', '/api/notes/Private/Diary', { body: 'Changed.' });
  expect(await api.ok('GET', '/api/index/health')).toEqual(health);
  // Two ids of one moment differ, so two that differ show nothing.
  expect(first.lastId()).not.toBe(second.lastId());
  await Promise.all([first.close(), second.close()]);

  await person.ok('PUT', '/api/notes/Shared/Open', { body: 'Changed.' });
  const resumed = await listen(api, { 'Last-Event-ID': first.lastId() });
  await expect.poll(resumed.events).toMatchObject([{ path: 'Shared/Open.md', version: 2 }]);
  const guessed = await listen(api, { 'Last-Event-ID': '1' });
  await expect.poll(guessed.events).toEqual([{ type: 'refresh' }]);
  await Promise.all([resumed.close(), guessed.close()]);
});

it("refuses a change made with a cookie from anywhere but the app's own origin", async () => {
  const { Cookie } = (await owner.person()).headers;
  for (const origin of [
    {},
    { Origin: 'null' },
    { Origin: 'http://127.0.0.1:1' },
    { Origin: 'https://example.com' },
  ]) {
    for (const [route] of guarded.filter(([route]) => !route.startsWith('GET'))) {
      expect((await send(new Api(server.url, { Cookie, ...origin }), route)).status, route).toBe(403);
    }
  }
  expect(readFiles(owner.folder)).toEqual(OWNER_FILES);
});
