import { existsSync, readFileSync } from 'node:fs';
import { request as httpRequest } from 'node:http';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { readFiles } from '../support/files';
import { ownServer, sharedServer } from '../support/shared-server';
import { makeZip } from '../support/zip';

const [KIB, MIB, GIB] = [2 ** 10, 2 ** 20, 2 ** 30];
const SMALL_HEAP = { NODE_OPTIONS: '--max-old-space-size=512' };
const server = sharedServer({ env: SMALL_HEAP });
let user, agent, api;
beforeAll(async () => {
  user = await server.user({ 'Slow.md': `${'a'.repeat(60)}!` });
  agent = await user.agent();
  api = await user.person();
  await api.ok('GET', '/api/notes');
});

/** The processor time that the server has had, which Linux counts in hundredths of a second. */
function busyMs() {
  const fields = readFileSync(`/proc/${server.pid}/stat`, 'utf8').split(') ')[1].split(' ');
  return (Number(fields[11]) + Number(fields[12])) * 10;
}

/** So that a busy machine does not fail it, the best of three tries counts, less any wait for a processor. */
async function expectRefusal(send, named, withinMs = 1000) {
  let fastest = Infinity;
  for (let tries = 0; tries < 3 && fastest >= withinMs; tries++) {
    const [started, busy] = [performance.now(), busyMs()];
    const { status, body } = await send();
    fastest = Math.min(fastest, performance.now() - started, busyMs() - busy || Infinity);
    expect(body.message).toContain(named);
    expect([400, 403, 413]).toContain(status);
  }
  expect(fastest).toBeLessThan(withinMs);
}

/** Sends the start of a body and never its end, so an answer shows that the whole was not waited for. */
function unfinished(to, method, path, { bytes = 0, length = undefined }) {
  return new Promise((resolve, reject) => {
    const headers = {
      ...to.headers,
      'Content-Type': 'application/json',
      ...(length && { 'Content-Length': length }),
    };
    const request = httpRequest(to.url + path, { method, headers }, async (response) => {
      resolve({ status: response.statusCode, body: JSON.parse(Buffer.concat(await response.toArray())) });
      request.destroy();
    });
    request.on('error', reject).write(Buffer.alloc(bytes + 1, ' '));
  });
}

const put = (path, content) => api.request('PUT', `/api/notes/${path}`, { json: { content } });
const search = (query) => api.request('GET', `/api/search?q=${encodeURIComponent(query)}`);
const importZip = (body, to = api) => to.request('POST', '/api/import', { body });
const prose = (bytes) => 'Plain words in a line of text.\n\n'.repeat(bytes / 32 + 1).slice(0, bytes);
const frontmatter = (bytes) => `---\na: ${'x'.repeat(bytes - 4)}\n---\n`;
const aliases = (count) => `---\na: &a 1\nb: [${Array(count).fill('*a')}]\n---\n`;
const longPath = (bytes) => `${`${'d'.repeat(199)}/`.repeat(5)}${'n'.repeat(bytes - 1003)}.md`;

it.each([
  ['TEPHRA_MAX_NOTE_BYTES', 5 * MIB, (bytes) => put('Large', prose(bytes))],
  ['TEPHRA_MAX_FRONTMATTER_BYTES', 64 * KIB, (bytes) => put('Properties', frontmatter(bytes))],
  ['TEPHRA_MAX_YAML_ALIASES', 100, (count) => put('Aliases', aliases(count))],
  [
    'TEPHRA_MAX_ATTACHMENT_BYTES',
    50 * MIB,
    (bytes) => api.request('PUT', '/api/files/a.bin', { body: Buffer.alloc(bytes) }),
  ],
  ['TEPHRA_MAX_PATH_BYTES', 1024, (bytes) => put(longPath(bytes), '')],
  ['TEPHRA_MAX_NAME_BYTES', 255, (bytes) => put(`${'n'.repeat(bytes - 3)}.md`, '')],
  ['TEPHRA_MAX_FOLDER_DEPTH', 32, (depth) => put(`${'f/'.repeat(depth)}Deep`, '')],
  ['TEPHRA_MAX_QUERY_CHARACTERS', 1000, (length) => search('ab '.repeat(length).slice(0, length))],
  ['TEPHRA_MAX_QUERY_DEPTH', 32, (depth) => search(`${'('.repeat(depth)}a OR b${')'.repeat(depth)}`)],
])('refuses one more than %s, and takes exactly that much', async (setting, limit, send) => {
  await expectRefusal(() => send(limit + 1), setting);
  expect((await send(limit)).status).toBeLessThan(300);
});

it.each([
  ['PUT', '/api/notes/Huge', 'TEPHRA_MAX_NOTE_BYTES', 31 * MIB],
  ['PUT', '/api/files/Huge.md', 'TEPHRA_MAX_NOTE_BYTES', 5 * MIB],
  ['PUT', '/api/files/huge.bin', 'TEPHRA_MAX_ATTACHMENT_BYTES', 50 * MIB],
  ['POST', '/api/mcp', 'TEPHRA_MAX_ATTACHMENT_BYTES', 71 * MIB],
])(
  'refuses %s %s by its declared length, or in the middle of its chunks',
  async (method, path, setting, bytes) => {
    await expectRefusal(() => unfinished(agent.api, method, path, { length: bytes + 1 }), setting);
    await expectRefusal(() => unfinished(agent.api, method, path, { bytes }), setting);
  },
);

it('refuses JSON that is short on the wire and vast in memory', async () => {
  const [wide, deep] = [`[${'{},'.repeat(9_000_000)}{}]`, '['.repeat(50_000) + ']'.repeat(50_000)];
  for (const value of [wide, deep]) {
    const body = Buffer.from(`{"body":"","metadata":{"a":${value}}}`);
    await expectRefusal(() => agent.api.request('PUT', '/api/notes/Json', { body }), 'JSON');
    await expectRefusal(() => agent.api.request('POST', '/api/mcp', { body }), 'JSON');
  }
});

// It moves 400 MB, which takes too long for every run.
it.runIf(process.env.THOROUGH)('takes several of the largest attachments over MCP at once', async () => {
  const base64 = Buffer.alloc(50 * MIB).toString('base64');
  const params = { name: 'write_attachment', arguments: { path: 'b.bin', base64 } };
  const body = Buffer.from(JSON.stringify({ jsonrpc: '2.0', id: 1, method: 'tools/call', params }));
  const headers = { 'Content-Type': 'application/json', Accept: 'application/json, text/event-stream' };
  const send = () => agent.api.request('POST', '/api/mcp', { body, headers });
  for (const answer of await Promise.all(Array.from({ length: 6 }, send)))
    expect(answer.body.result.structuredContent).toMatchObject({ status: 'ok' });
});

it('refuses YAML that multiplies or nests without end', async () => {
  const levels = Array.from({ length: 30 }, (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`);
  await expectRefusal(
    () => put('Laughs', `---\na0: &a0 lol\n${levels.join('\n')}\n---\n`),
    'TEPHRA_MAX_YAML_ALIASES',
  );
  await expectRefusal(
    () => put('Nest', `---\na: ${'['.repeat(20_000)}${']'.repeat(20_000)}\n---\n`),
    'nests',
  );
});

it('stops a slow regular expression at its limit, and answers others meanwhile', async () => {
  const slow = expectRefusal(() => search('path:Slow /(a+)+$/'), 'TEPHRA_MAX_REGEX_MS', 3000);
  const first = await Promise.race([slow, agent.call('read_note', { path: 'Slow' })]);
  expect(first).toMatchObject({ path: 'Slow.md' });
  await slow;
  expect((await search('path:Slow /(a+)+!/')).body.results).toHaveLength(1);
});

it('pages an MCP result at its limit', async () => {
  await put('Paged', prose(200_000));
  const { content, structuredContent } = await agent.client.callTool({
    name: 'read_note',
    arguments: { path: 'Paged' },
  });
  expect(Buffer.byteLength(content[0].text)).toBeLessThanOrEqual(36_000);
  expect(structuredContent.next_offset).toBeGreaterThan(33_000);
});

it('stops expanding embeds that multiply', async () => {
  for (let level = 0; level < 9; level++) await put(`Embed${level}`, `![[Embed${level + 1}]]\n\n`.repeat(20));
  await put('Prompts/Bomb', '![[Embed0]]');
  const { warnings } = await api.ok('POST', '/api/prompts', { path: 'Prompts/Bomb' });
  expect(warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining('at most 100 embeds') }),
  );
});

describe('a note made to be hard to parse', () => {
  const bytes = Number(process.env.NOTE_BYTES ?? 30_000);
  const repeated = (unit) => unit.repeat(bytes / unit.length);
  const numbered = (make) =>
    Array.from({ length: bytes / 4 }, (_, n) => make(n.toString(36)))
      .join('')
      .slice(0, bytes);
  const SHAPES = {
    quotes: () => repeated('>'),
    'nested lists': () => repeated('- '),
    'stepped lists': () =>
      Array.from({ length: Math.sqrt(bytes) - 9 }, (_, n) => `${'  '.repeat(n)}- a\n`).join(''),
    brackets: () => '['.repeat(bytes / 2) + ']'.repeat(bytes / 2),
    images: () => '!['.repeat(bytes / 8) + '](a)'.repeat(bytes / 8),
    emphasis: () => '*a _b '.repeat(bytes / 12) + 'b_ a* '.repeat(bytes / 12),
    'open marks': () => repeated('[[ ` $ %% == <a [^ ~~ '),
    'table cells': () => `${'|a'.repeat(bytes / 8)}\n${'|-'.repeat(bytes / 8)}\n${'|\n'.repeat(bytes / 5)}`,
    'list items': () => repeated('-\n'),
    headings: () => repeated('# a\n'),
    links: () => numbered((n) => `[[${n}]]\n\n`),
    tags: () => numbered((n) => `#t${n}\n\n`),
  };

  it.each(Object.keys(SHAPES))('is written, read, edited and found: %s', async (shape) => {
    const [path, text] = [`Hard/${shape}`, SHAPES[shape]()];
    expect((await put(path, text)).body).toMatchObject({ status: 'ok' });
    await agent.call('edit_note', { path, operation: 'prepend', text: 'medlar\n' });
    await agent.call('get_outline', { path });
    expect(await agent.attempt('read_note', { path, section: 'Absent' })).toMatchObject({
      error: 'not_found',
    });
    expect((await agent.call('search_notes', { query: 'line:medlar' })).results).toMatchObject([
      { path: `${path}.md` },
    ]);
    await agent.call('delete_note', { path });
  });
});

it('keeps as plain text a note of the largest size that is nothing but marks', async () => {
  expect((await put('Dense', `medlar\n\n${'-\n'.repeat(2.5 * MIB - 4)}`)).body).toMatchObject({
    status: 'ok',
  });
  expect((await agent.call('read_note', { path: 'Dense' })).warnings).toMatchObject([{ code: 'too_dense' }]);
  await expectRefusal(() => api.request('GET', '/api/outline/Dense'), 'lines and marks');
  expect((await search('section:medlar')).body.results).toMatchObject([{ path: 'Dense.md' }]);
});

describe('a zip', () => {
  it('is refused by its declared length', () =>
    expectRefusal(
      () => unfinished(api, 'POST', '/api/import', { length: GIB + 1 }),
      'TEPHRA_MAX_IMPORT_BYTES',
    ));

  it('is refused unpacked if it would outgrow the vault', async () => {
    const zip = makeZip(
      Array.from({ length: 110 }, (_, n) => ({ name: `${n}.bin`, claims: { size: 50 * MIB } })),
    );
    await expectRefusal(() => importZip(zip), 'TEPHRA_MAX_VAULT_BYTES');
  });

  it('loses the entries that hide their size or leave the vault', async () => {
    const outside = ['../out.md', 'a/../../out.md', '..\\out.md', join(server.data, 'vaults/out.md')];
    const content = Buffer.alloc(100 * MIB);
    const { body } = await importZip(
      makeZip([
        { name: 'Fine.md' },
        { name: 'liar.bin', content, claims: { size: 10 } },
        { name: 'huge.bin', claims: { size: 3 * GIB } },
        ...outside.map((name) => ({ name })),
      ]),
    );
    expect(body.imported).toBe(1);
    expect(body.skipped).toHaveLength(2 + outside.length);
    expect(existsSync(join(server.data, 'vaults/out.md'))).toBe(false);
  });
});

it('holds the limits that are too large to reach here, when they are set lower', async () => {
  const env = {
    TEPHRA_MAX_VAULT_FILES: '3',
    TEPHRA_MAX_VAULT_BYTES: String(4 * MIB),
    TEPHRA_MAX_IMPORT_BYTES: '1000',
  };
  const small = await (await ownServer({ env: { ...SMALL_HEAP, ...env } })).user({ 'One.md': '' });
  const person = await small.person();
  const upload = (name, bytes) => person.request('PUT', `/api/files/${name}`, { body: Buffer.alloc(bytes) });

  await expectRefusal(
    () => unfinished(person, 'POST', '/api/import', { bytes: 1000 }),
    'TEPHRA_MAX_IMPORT_BYTES',
  );
  await expectRefusal(() => importZip(makeZip({ a: '', b: '', c: '' }), person), 'TEPHRA_MAX_VAULT_FILES');
  await expectRefusal(() => upload('two.bin', 4 * MIB), 'TEPHRA_MAX_VAULT_BYTES');
  expect((await upload('two.bin', 3.5 * MIB)).status).toBeLessThan(300);
  expect((await importZip(makeZip({ 'Three.md': '' }), person)).body.imported).toBe(1);
  await expectRefusal(() => upload('four.bin', 1), 'TEPHRA_MAX_VAULT_FILES');
  expect(Object.keys(readFiles(small.folder))).toHaveLength(3);
});

it('is still the same process, and has logged no fault', () => {
  expect(server.exitCode).toBeNull();
  expect(server.output).not.toContain('"level":"error"');
});
