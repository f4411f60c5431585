import { writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { beforeAll, expect, it } from 'vitest';
import { encodePath } from '@/lib/markdown/paths';
import { listen } from '../support/events';
import { readFiles } from '../support/files';
import { sharedServer } from '../support/shared-server';
import type { Agent, Api, User } from '../support/user';

const server = sharedServer({ env: { TEPHRA_MAX_NOTE_BYTES: '100000' } });
let user: User, agent: Agent, api: Api;

beforeAll(async () => {
  user = await server.user({
    'Tea.md': '---\ntags: [drink]\n---\n# Tea\n## Green\nSencha',
    'Menu.md': 'We pour [[Tea]] and [[Milk]].',
  });
  agent = await user.agent();
  ({ api } = agent);
});

it.each([
  ['list_notes', { tag: 'drink' }, '/api/notes?tag=drink'],
  ['search_notes', { query: 'sencha', limit: 1 }, '/api/search?q=sencha&limit=1'],
  ['get_backlinks', { path: 'Tea' }, '/api/backlinks/Tea'],
  ['get_links', {}, '/api/links'],
  ['get_tags', {}, '/api/tags'],
  ['get_outline', { path: 'Tea.md' }, '/api/outline/Tea.md'],
  ['get_history', { path: 'Tea' }, '/api/history/Tea'],
])('%s and its route give the same object', async (tool, input, route) => {
  const result = await agent.call(tool, input);
  expect(Object.values(result)[0]).not.toHaveLength(0);
  expect(await api.ok('GET', route)).toEqual(result);
});

it('adds the whole file to what read_note gives', async () => {
  const content = readFiles(user.folder)['Tea.md'];
  expect(await api.ok('GET', '/api/notes/Tea')).toEqual({
    ...(await agent.call('read_note', { path: 'Tea' })),
    content,
  });
});

it('speaks ETag, If-Match and If-None-Match', async () => {
  const put = (headers: Record<string, string>) =>
    api.request('PUT', '/api/notes/Tagged', { json: { body: String(Math.random()) }, headers });
  expect((await put({ 'If-Match': '*' })).status).toBe(404);
  expect((await put({ 'If-None-Match': '*' })).headers.get('etag')).toBe('"1"');
  expect(await put({ 'If-None-Match': '*' })).toMatchObject({
    status: 409,
    body: { error: 'already_exists' },
  });
  expect(await put({ 'If-Match': '"1"' })).toMatchObject({
    status: 200,
    body: { status: 'ok', path: 'Tagged.md', version: 2 },
  });
  expect(await put({ 'If-Match': '"1"' })).toMatchObject({
    status: 409,
    body: { error: 'version_conflict', current_version: 2, provided_version: 1 },
  });
  expect((await put({ 'If-Match': 'soon' })).status).toBe(400);

  const read = (etag: string) =>
    api.request('GET', '/api/notes/Tagged', { headers: { 'If-None-Match': etag } });
  expect([(await read('"2"')).status, (await read('"1"')).status]).toEqual([304, 200]);
  expect((await api.request('DELETE', '/api/notes/Tagged?if_version=1')).status).toBe(409);
  expect(
    (await api.request('DELETE', '/api/notes/Tagged', { headers: { 'If-Match': '"1", "2"' } })).status,
  ).toBe(200);
});

it.each(['100% sure', 'a%20b', 'C# & C++?', 'v1.2.3', '🌋/図書', 'semi;colon=', 'x.rsc', 'index'])(
  'round-trips a note named %s',
  async (name) => {
    await api.ok('PUT', `/api/notes/${encodePath(name)}`, { content: name });
    expect(await api.ok('GET', `/api/notes/${encodePath(name)}.md`)).toMatchObject({
      path: `${name}.md`,
      body: name,
    });
    expect(readFiles(user.folder)[`${name}.md`]).toBe(name);
  },
);

it.each([
  ...['../../state/secret', '%2e%2e/x', '..%2f..%2fstate%2fsecret', '%252e%252e%252fx', '..\\x', 'a%5Cb'],
  ...['/etc/passwd', '%2Fetc%2Fpasswd', 'a%00b', '100%', '.obsidian/app.json'],
])('refuses the path %s as it is sent', async (path) => {
  // fetch would tidy the address before sending it.
  const options = { host: '127.0.0.1', port: server.port, path: `/api/files/${path}`, headers: api.headers };
  const response = await new Promise<import('node:http').IncomingMessage>((resolve) => get(options, resolve));
  expect([response.statusCode, JSON.parse(await text(response)).error]).toEqual([400, 'invalid_path']);
});

it.each([
  [400, 'invalid_input', '{"body": '],
  [400, 'invalid_input', '["body"]'],
  [400, 'invalid_input', Buffer.from('{"body": "caf\xe9"}', 'latin1')],
  [400, 'invalid_input', '{"body": {"a": 1}}'],
  [413, 'too_large', JSON.stringify({ body: 'x'.repeat(100_001) })],
  [413, 'too_large', new Blob([Buffer.alloc(3_000_000, ' ')]).stream()],
])('answers %i %s to a bad body and changes nothing (%#)', async (status, error, body) => {
  const before = readFiles(user.folder);
  const response = await api.request('PUT', '/api/notes/Tea', { body });
  expect(response).toMatchObject({ status, body: { error } });
  expect(response.body.message).not.toContain(server.data);
  expect(readFiles(user.folder)).toEqual(before);
});

it('keeps answering after it has refused bodies part of the way through', async () => {
  for (let round = 0; round < 5; round += 1) {
    const body = new Blob([Buffer.alloc(3_000_000)]).stream();
    expect((await api.request('PUT', '/api/files/big.md', { body })).status).toBe(413);
    expect((await api.request('GET', '/api/me')).status).toBe(200);
  }
});

it('gives a tool the same refusal as its route', async () => {
  const { body } = await api.request('GET', '/api/notes/Mennu');
  expect(body).toMatchObject({ error: 'not_found', suggestions: ['Menu.md'] });
  expect(await agent.attempt('read_note', { path: 'Mennu' })).toEqual(body);
});

it('streams changes from agents and from disk, and catches a client up', async () => {
  const stream = await listen(api);
  await agent.call('write_note', { path: 'Live', body: 'one' });
  // Not emptied first, which a busy machine could leave long enough to become a version.
  writeFileSync(join(user.folder, 'Live.md'), 'two', { flag: 'r+' });
  await expect.poll(stream.events).toMatchObject([
    { action: 'create', path: 'Live.md', version: 1, actor: 'Agent' },
    { action: 'update', path: 'Live.md', version: 2, actor: 'disk' },
  ]);
  await stream.close();

  await agent.call('move_note', { path: 'Live', new_path: 'Later' });
  const resumed = await listen(api, { 'Last-Event-ID': stream.lastId() });
  await expect
    .poll(resumed.events)
    .toMatchObject([{ action: 'move', path: 'Later.md', old_path: 'Live.md' }]);
  await resumed.close();
});

it('rebuilds the index on request', async () => {
  const before = await api.ok('GET', '/api/index/health');
  const after = await api.ok('POST', '/api/index/rebuild');
  expect(after).toMatchObject({ note_count: before.note_count, indexing: false });
  expect(after.last_full_rebuild > before.last_full_rebuild).toBe(true);
});

it('welcomes a new vault once, with links that resolve but for the one to try', async () => {
  const newcomer = await (await server.user()).agent();
  const { notes } = await newcomer.call('list_notes');
  expect(notes).toHaveLength(4);
  expect((await newcomer.call('get_links')).links).toEqual([{ source: 'Welcome.md', text: 'My first note' }]);
  expect(readFiles(user.folder)['Welcome.md']).toBeUndefined();
});

it('compresses a long answer only for another machine', async () => {
  await api.ok('PUT', '/api/notes/Long', { body: 'tea '.repeat(5000) });
  const encodingFor = async (headers) =>
    (await api.request('GET', '/api/notes/Long', { headers })).headers.get('content-encoding');
  expect([await encodingFor({}), await encodingFor({ 'X-Forwarded-For': '192.0.2.1' })]).toEqual([
    null,
    'gzip',
  ]);
});
