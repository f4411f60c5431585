import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { text as readText } from 'node:stream/consumers';
import { describe, expect, it, onTestFinished } from 'vitest';
import { withWriteLock } from '@/lib/store/write/lock';
import { readFiles, temporaryDir, writeFiles } from '../support/files';
import { TEPHRA, type TestServer } from '../support/server';
import { sharedServer } from '../support/shared-server';
import { connect, type Route, type Version } from './clients';
import { INITIALIZE } from './wire';

const stateless = sharedServer();
const stateful = sharedServer({ env: { TEPHRA_MCP_STATEFUL: 'true' } });

const FILES = {
  'AGENTS.md': 'Keep it short.',
  'Tea.md': '---\ntags: [drink]\n---\n# Tea\nSteep the leaves.',
  'Prompts/Greet.md': 'Greet {{who}}.',
};
const many = (count: number) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, n) => [`Old/Note ${n}.md`, `[[Old/Note ${(n + 1) % count}]]`]),
  );

it.each<[Version, Route]>([
  ['sdk 1', 'HTTP'],
  ['client 2', 'HTTP'],
  ['sdk 1', 'stdio'],
])(
  'understands null for none, arguments as text and an encoded path from %s over %s',
  async (version, route) => {
    const user = await stateless.user({
      'Green tea.md': '#drink',
      'Prompts/P.md': '---\narguments: {b: {default: x}}\n---\n{{a}} {{b}}',
    });
    const { client } = await connect(user, version, route);
    for (const given of [null, '', '{"limit": 1}']) {
      const result = await client.callTool({ name: 'get_tags', arguments: given as never });
      expect(result.structuredContent).toEqual({ tags: [{ tag: 'drink', count: 1 }] });
    }
    await expect(client.callTool({ name: 'get_tags', arguments: '{oops' as never })).rejects.toMatchObject({
      code: -32602,
    });
    expect((await client.listPrompts({ cursor: null as never })).prompts).toHaveLength(4);
    const get = (values: object) => client.getPrompt({ name: 'p', arguments: values as never });
    expect((await get({ a: 3, b: null })).messages).toMatchObject([{ content: { text: '3 x' } }]);
    await expect(get({ a: 3, c: null })).rejects.toThrow('Unknown argument');
    const { completion } = await client.complete({
      ref: { type: 'ref/resource', uri: 'tephra://notes/{+path}' },
      argument: { name: 'path', value: 'Green%20t' },
    });
    expect(completion.values).toEqual(['Green tea.md']);
  },
);

describe.each<[Version, Route, string, TestServer, boolean]>([
  ['sdk 1', 'HTTP', 'stateless', stateless, false],
  ['sdk 1', 'HTTP', 'stateful', stateful, true],
  ['sdk 1', 'HTTP+SSE', 'stateful', stateful, true],
  ['sdk 1', 'stdio', 'running', stateless, true],
  ['sdk 1', 'bridge', 'stateful', stateful, true],
  ['client 2', 'HTTP', 'stateless', stateless, true],
  ['client 2', 'stdio', 'running', stateless, true],
  ['client 2', 'bridge', 'stateless', stateless, true],
])('%s over %s, with a %s server', (version, route, _, server, hearsOfChanges) => {
  it('uses tools, resources and prompts, hears of changes and progress, and cancels', async () => {
    const user = await server.user({ ...FILES, ...many(60) });
    const [agent, person] = [await connect(user, version, route, { name: 'Scribe' }), await user.person()];
    const { client } = agent;
    expect(client.getInstructions()).toContain('"AGENTS.md"');

    expect(await agent.call('write_note', { path: 'Pot', body: 'For [[Tea]]' })).toEqual({
      status: 'ok',
      path: 'Pot.md',
      version: 1,
    });
    expect((await person.ok('GET', '/api/history/Pot')).revisions).toMatchObject([
      { actor: 'Scribe', actor_kind: 'token' },
    ]);
    await expect
      .poll(() => agent.call('search_notes', { query: 'leaves' }))
      .toMatchObject({ results: [{ path: 'Tea.md' }] });
    expect(await agent.call('read_note', { path: 'Tee' })).toMatchObject({ error: 'not_found' });
    await expect(agent.callTool('brew')).rejects.toMatchObject({ code: -32602 });
    expect((await client.readResource({ uri: 'tephra://notes/Tea.md' })).contents).toMatchObject([
      { text: FILES['Tea.md'] },
    ]);
    expect((await client.getPrompt({ name: 'greet', arguments: { who: 'Ada' } })).messages).toEqual([
      { role: 'user', content: { type: 'text', text: 'Greet Ada.' } },
    ]);

    expect(client.getServerCapabilities()?.resources?.subscribe ?? false).toBe(hearsOfChanges);
    if (hearsOfChanges) {
      await agent.watch('tephra://notes/tea');
      await person.ok('PUT', '/api/notes/Tea', { body: 'Changed' });
      await person.ok('PUT', '/api/notes/Prompts/New', { body: 'Hello' });
      await expect
        .poll(() => new Set(agent.changes()))
        .toEqual(
          new Set(['resources/updated tephra://notes/tea', 'prompts/list_changed', 'resources/list_changed']),
        );
    }

    const steps: number[] = [];
    const onprogress = ({ progress }: { progress: number }) => steps.push(progress);
    const logLevel = version === 'client 2' ? { 'io.modelcontextprotocol/logLevel': 'info' } : {};
    const moved = await agent.callTool(
      'move_note',
      { path: 'Old', new_path: 'New' },
      { onprogress },
      logLevel,
    );
    expect(moved.structuredContent).toMatchObject({ status: 'ok', updated_count: 60 });
    expect(steps.filter((step) => step > 0 && step < 100).length).toBeGreaterThan(1);
    expect(steps).toEqual([...new Set(steps)].sort((a, b) => a - b));
    expect(agent.heard).toContainEqual(
      expect.objectContaining({
        method: 'notifications/message',
        params: expect.objectContaining({ data: 'Moving: 0%' }),
      }),
    );

    // The cancellation may come too late, so either outcome is right, but nothing between them.
    const stop = new AbortController();
    const options = { signal: stop.signal, onprogress: () => stop.abort() };
    await expect(agent.callTool('move_note', { path: 'New', new_path: 'Newer' }, options)).rejects.toThrow();
    expect(await agent.call('rebuild_index')).toMatchObject({ note_count: hearsOfChanges ? 65 : 64 });
    await expect.poll(() => agent.call('get_links')).toEqual({ links: [] });
    const folders = Object.keys(readFiles(user.folder)).flatMap(
      (path) => /^(New\w*)\//.exec(path)?.[1] ?? [],
    );
    expect([folders.length, new Set(folders).size]).toEqual([60, 1]);
  });
});

it.each<[Version, Route]>([
  ['sdk 1', 'HTTP'],
  ['client 2', 'HTTP'],
  ['client 2', 'bridge'],
])('stops a long move that %s cancels over %s', async (version, route) => {
  const files = many(600);
  const user = await stateless.user(files);
  const agent = await connect(user, version, route);
  const stop = new AbortController();
  const options = { signal: stop.signal, onprogress: () => stop.abort() };
  // The move waits for this lock, so it cannot be over before the cancellation arrives.
  await withWriteLock(join(stateless.data, 'state/vaults', user.name), async () => {
    await expect(agent.callTool('move_note', { path: 'Old', new_path: 'New' }, options)).rejects.toThrow();
    await agent.call('get_tags');
  });
  // A move that went on would leave this one nothing to move.
  await agent.call('rebuild_index');
  expect(await agent.call('move_note', { path: 'Old/Note 1', new_path: 'Old/Note 1' })).toMatchObject({
    status: 'ok',
  });
  expect(readFiles(user.folder)).toEqual(files);
});

it('keeps its clients through a restart', async () => {
  const user = await stateless.user(FILES);
  const agents = [await connect(user, 'sdk 1'), await connect(user, 'client 2')];
  const listening = await agents[1].watch('tephra://notes/Tea');
  await stateless.stop();
  await listening?.closed;
  await stateless.start();
  for (const agent of agents)
    expect(await agent.call('read_note', { path: 'Tea' })).toMatchObject({ version: 1 });
});

it('keeps a bridged client through the loss of its session', async () => {
  const agent = await connect(await stateful.user(FILES), 'sdk 1', 'bridge');
  await stateful.stop();
  await expect(agent.callTool('get_tags')).rejects.toThrow(/cannot be reached.*Check --url/);
  await stateful.start();
  expect(await agent.call('read_note', { path: 'Tea' })).toMatchObject({ version: 1 });
});

describe('tephra mcp', () => {
  async function pipe(args: string[], requests: [string, object][], env = {}) {
    const child = spawn(process.execPath, [TEPHRA, 'mcp', '--data', stateless.data, ...args], {
      env: { ...stateless.env, TEPHRA_LOG_LEVEL: 'debug', ...env },
    });
    const lines = requests.map(([method, params], id) =>
      JSON.stringify({ jsonrpc: '2.0', id, method, params }),
    );
    child.stdin.on('error', () => undefined).end(lines.join('\r\nnot JSON\n'));
    const [out, errors, [code]] = await Promise.all([
      readText(child.stdout),
      readText(child.stderr),
      once(child, 'exit'),
    ]);
    const answers = out
      .split('\n')
      .filter(Boolean)
      .map((line) => JSON.parse(line));
    return {
      code,
      errors,
      answers: answers.filter(({ id }) => id !== undefined).sort((a, b) => a.id - b.id),
    };
  }

  it('serves any folder in place, prints only protocol, and answers what was piped in before it exits', async () => {
    const folder = temporaryDir();
    onTestFinished(() => rmSync(folder, { recursive: true }));
    writeFiles(folder, { 'Tea.md': 'Green' });
    const append = { name: 'edit_note', arguments: { path: 'Tea', operation: 'append', text: 'Black' } };
    const { code, answers } = await pipe(
      ['--vault', folder],
      [
        ['initialize', INITIALIZE],
        ['tools/call', append],
      ],
    );
    expect([code, answers]).toMatchObject([
      0,
      [{ result: { serverInfo: { name: 'tephra' } } }, { result: { structuredContent: { version: 2 } } }],
    ]);
    expect(readFiles(folder)).toEqual({ 'Tea.md': expect.stringMatching(/^Green\s+Black/) });
  });

  it('holds a local agent to --access and --folder', async () => {
    const agent = await connect(await stateless.user(FILES), 'sdk 1', 'stdio', {
      access: 'read',
      folders: ['Prompts'],
    });
    expect(await agent.call('read_note', { path: 'Tea' })).toMatchObject({ error: 'forbidden' });
    expect(await agent.call('delete_note', { path: 'Prompts/Greet' })).toMatchObject({ error: 'forbidden' });
    expect(agent.client.getInstructions()).not.toContain('AGENTS.md');
  });

  it('loses nothing when it and the server append to one note at once', async () => {
    const user = await stateless.user({ 'Log.md': '' });
    const agents = [await connect(user, 'sdk 1', 'stdio'), await connect(user)];
    const lines = Array.from({ length: 20 }, (_, n) => `line ${n}`);
    await Promise.all(
      lines.map((text, n) => agents[n % 2].call('edit_note', { path: 'Log', operation: 'append', text })),
    );
    const log = readFiles(user.folder)['Log.md'];
    expect(log.match(/line \d+/g)?.sort()).toEqual(lines.sort());
  });

  it("passes on the server's reason for refusing a bridge", async () => {
    const { answers } = await pipe(['--url', stateless.url], [['initialize', INITIALIZE]], {
      TEPHRA_TOKEN: 'wrong',
    });
    expect(answers).toMatchObject([
      { error: { message: expect.stringContaining('The token is not valid') } },
    ]);
  });

  it.each<[string[], object, string]>([
    [['--url', 'http://127.0.0.1:1'], {}, 'TEPHRA_TOKEN'],
    [['--url', 'notes'], { TEPHRA_TOKEN: 'x' }, '--url must be an address'],
    [[], { TEPHRA_MAX_RESULT_BYTES_RED_NOTE: '5000' }, 'TEPHRA_MAX_RESULT_BYTES_RED_NOTE must end in'],
  ])('refuses %j with %j on standard error', async (args, env, message) => {
    expect(await pipe(args, [], env)).toEqual({
      code: 1,
      answers: [],
      errors: expect.stringContaining(message),
    });
  });
});
