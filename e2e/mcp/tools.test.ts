import { describe, expect, it } from 'vitest';
import { sharedServer } from '../support/shared-server';
import { connect, textOf } from './clients';
import { Wire } from './wire';

const LIMIT = 60_000;
const SMALL = 2000;
const SMALLER = ['LIST_NOTES', 'GET_TAGS', 'READ_NOTES', 'SEARCH', 'EDIT_NOTE', 'GET_HISTORY', 'PROMPTS'];
const server = sharedServer({
  env: {
    TEPHRA_URL: 'http://notes.example.com',
    ...Object.fromEntries(SMALLER.map((name) => [`TEPHRA_MAX_RESULT_BYTES_${name}`, String(SMALL)])),
  },
});

const bytesOf = (value: unknown) =>
  Buffer.byteLength(typeof value === 'string' ? value : JSON.stringify(value));
const numbered = (count: number, file: (n: string) => [string, string]) =>
  Object.fromEntries(Array.from({ length: count }, (_, n) => file(String(n).padStart(3, '0'))));
const LONG = Array.from(
  { length: 40_000 },
  (_, n) => `Line ${n} has "quotes", a \\, 図書館 and 🌋.\r\n`,
).join('');

describe('tools/list', () => {
  interface Schema {
    type?: unknown;
    items?: Schema;
    properties?: Record<string, Schema>;
  }
  function faultsIn(schema: Schema, place: string): string[] {
    const allowed = [
      'type',
      'description',
      'enum',
      'default',
      'required',
      'items',
      'properties',
      'additionalProperties',
    ];
    return [
      ...Object.keys(schema).flatMap((keyword) =>
        allowed.includes(keyword) ? [] : `${place} has ${keyword}`,
      ),
      ...(typeof schema.type === 'string' ? [] : [`${place} has no one type`]),
      ...(schema.type === 'array' ? faultsIn(schema.items ?? {}, `${place}[]`) : []),
      ...Object.entries(schema.properties ?? {}).flatMap(([name, field]) =>
        faultsIn(field, `${place}.${name}`),
      ),
    ];
  }

  it('suits strict clients, describes every tool, and takes under 12 KB', async () => {
    const { tools } = await (await connect(await server.user({}))).client.listTools();
    for (const { name, title, description, annotations, inputSchema, outputSchema } of tools) {
      expect([
        ...faultsIn(inputSchema as Schema, name),
        // A picture comes with no structured content, and so with no schema for it.
        ...(name === 'view_attachment' ? [] : faultsIn((outputSchema ?? {}) as Schema, `${name} output`)),
      ]).toEqual([]);
      expect({ title, description, annotations }, name).toEqual({
        title: expect.stringMatching(/\w/),
        description: expect.stringMatching(/\.$/),
        annotations: expect.objectContaining({ readOnlyHint: expect.any(Boolean), openWorldHint: false }),
      });
    }
    expect(
      bytesOf(tools.map(({ name, description, inputSchema }) => ({ name, description, inputSchema }))),
    ).toBeLessThan(12_000);
  });

  it('gives instructions that fit in 2 KB and name only a rules note within reach', async () => {
    const folders = ['Work', ...Array.from({ length: 50 }, (_, n) => `A long name for folder ${n}`)];
    const user = await server.user({ 'AGENTS.md': 'a', 'Work/agents.md': 'b' });
    const instructions = (
      await connect(user, 'sdk 1', 'HTTP', { access: 'read', folders })
    ).client.getInstructions();
    expect(instructions).toContain('"Work/agents.md"');
    expect(instructions).not.toContain('"AGENTS.md"');
    expect(bytesOf(instructions)).toBeLessThan(2000);
    expect((await connect(await server.user({ 'Tea.md': '' }))).client.getInstructions()).not.toContain(
      'AGENTS',
    );
  });
});

it('understands loose arguments, and refuses an unknown one by name', async () => {
  const agent = await connect(await server.user(numbered(7, (n) => [`${n}.md`, ''])), 'sdk 1');
  expect((await agent.call('list_notes', { folder: null, limit: '5' })).notes).toHaveLength(5);
  await agent.call('write_note', { path: 2031, body: 'x', metadata: '{"done": true}', if_version: '0' });
  expect(await agent.call('read_notes', { paths: '["2031"]' })).toMatchObject({
    notes: [{ metadata: { done: true } }],
  });
  expect(await agent.call('delete_note', { path: '2031', dry_run: true })).toEqual({
    error: 'invalid_input',
    message: expect.stringContaining('Unknown argument "dry_run"'),
  });
  expect(await agent.call('read_note', { path: '2031' })).toMatchObject({ body: 'x' });
});

it("keeps ChatGPT's contract for search and fetch", async () => {
  const agent = await connect(
    await server.user({ 'A b/C# 100%.md': '---\ntitle: Sharp\n---\nlanguages' }),
    'sdk 1',
    'HTTP',
    { access: 'read' },
  );
  const hit = {
    id: 'A b/C# 100%.md',
    title: 'Sharp',
    url: 'http://notes.example.com/notes/A%20b/C%23%20100%25.md',
  };
  const found = await agent.callTool('search', { query: 'language' });
  expect(found.structuredContent).toEqual({ results: [hit] });
  const fetched = await agent.callTool('fetch', { id: hit.id });
  expect(fetched.structuredContent).toMatchObject({
    ...hit,
    text: '---\ntitle: Sharp\n---\nlanguages',
    metadata: { version: 1 },
  });
  for (const { content, structuredContent } of [found, fetched])
    expect(content.map((part) => part.type === 'text' && JSON.parse(part.text))).toEqual([structuredContent]);
  expect(await agent.call('fetch', { id: hit.url })).toMatchObject({ title: 'Sharp' });
});

describe('size', () => {
  it('reads a 2 MB note in pages that join to the exact text, by tool, fetch and resource', async () => {
    expect(bytesOf(LONG)).toBeGreaterThan(2_000_000);
    const agent = await connect(await server.user({ 'Long.md': LONG }));
    const joined = { read: '', fetched: '', resource: '' };
    for (let offset = 0; offset !== undefined;) {
      const result = await agent.callTool('read_note', { path: 'Long', offset, version: 1 });
      const { body, next_offset } = result.structuredContent as { body: string; next_offset: number };
      expect(Math.max(bytesOf(textOf(result)), bytesOf(result.structuredContent))).toBeLessThanOrEqual(LIMIT);
      expect(textOf(result).includes(`with offset ${next_offset}`)).toBe(next_offset !== undefined);
      [joined.read, offset] = [joined.read + body, next_offset];
    }
    for (let id = 'Long.md'; id;) {
      const page = await agent.call('fetch', { id });
      expect(bytesOf(page)).toBeLessThanOrEqual(LIMIT);
      [joined.fetched, id] = [joined.fetched + page.text, page.metadata.next_id];
    }
    for (let uri: string | undefined = 'tephra://notes/Long.md'; uri;) {
      const result = await agent.client.readResource({ uri });
      const [page, notice] = result.contents as { text: string }[];
      expect(bytesOf(result)).toBeLessThanOrEqual(LIMIT);
      [joined.resource, uri] = [joined.resource + page.text, notice?.text.split(' ').at(-1)];
    }
    expect(Object.values(joined).map((text) => text === LONG)).toEqual([true, true, true]);
  });

  it('goes on with the version it began, though the note changes between pages', async () => {
    const text = LONG.slice(0, 40_000);
    const agent = await connect(await server.user({ 'Long.md': text }));
    const first = await agent.call('fetch', { id: 'Long' });
    await agent.call('edit_note', { path: 'Long', operation: 'prepend', text: 'New first line' });
    expect(first.text + (await agent.call('fetch', { id: first.metadata.next_id })).text).toBe(text);

    await agent.call('write_note', { path: 'Long', body: '# A\n# B' });
    const { next_cursor: cursor } = await agent.call('get_outline', { path: 'Long', limit: 1 });
    await agent.call('edit_note', { path: 'Long', operation: 'prepend', text: '# New' });
    expect(await agent.call('get_outline', { path: 'Long', cursor })).toMatchObject({
      headings: [{ text: 'B' }],
    });
  });

  it("pages a list within its tool's own limit, and stays correct while the vault changes", async () => {
    const files = numbered(80, (n) => [`N${n}.md`, `#tag${n}`]);
    const agent = await connect(await server.user(files));
    const seen: string[] = [];
    let cursor;
    do {
      const result = await agent.callTool('list_notes', { cursor });
      const page = result.structuredContent as { notes: { path: string }[]; next_cursor?: string };
      expect(Math.max(bytesOf(textOf(result)), bytesOf(page))).toBeLessThanOrEqual(SMALL);
      expect(textOf(result).includes('More remain')).toBe(page.next_cursor !== undefined);
      seen.push(...page.notes.map(({ path }) => path));
      cursor = page.next_cursor;
      await agent.call('delete_note', { path: seen.at(-1) });
      await agent.call('write_note', { path: `A${seen.length}`, body: '' });
    } while (cursor);
    expect(seen).toEqual(Object.keys(files));
    expect(await agent.call('get_tags', { cursor: 'made up' })).toMatchObject({ error: 'invalid_input' });
  });

  it.each(['tea', 'tag:todo'])(
    'goes on with a search for %s where it left off, as results go and come',
    async (query) => {
      const files = numbered(12, (n) => [`N${n}.md`, `tea #todo ${'word '.repeat(Number(n) + 1)}`]);
      const agent = await connect(await server.user(files));
      await agent.call('rebuild_index');
      const seen: string[] = [];
      let cursor;
      do {
        const page: { results: { path: string }[]; next_cursor?: string } = await agent.call('search_notes', {
          query,
          limit: 3,
          cursor,
        });
        seen.push(...page.results.map(({ path }) => path));
        cursor = page.next_cursor;
        if (seen.length === 6)
          for (const n of [1, 2, 3, 4, 5, 6, 7, 8])
            await agent.call('write_note', { path: `New${n}`, body: 'tea #todo' });
        else for (const { path } of page.results) await agent.call('write_note', { path, body: 'done' });
      } while (cursor);
      expect(seen.sort()).toEqual(Object.keys(files));
    },
  );

  it('says how to ask for less where it cannot page, and keeps changes and errors within the limit', async () => {
    const deep = `${'図'.repeat(80)}/`.repeat(3);
    const files = {
      ...numbered(30, (n) => [`N${n}.md`, 'word '.repeat(500)]),
      ...numbered(5, (n) => [`${deep}${n}/Tea.md`, 'word']),
    };
    const agent = await connect(await server.user(files));
    expect(await agent.call('read_notes', { paths: Object.keys(files) })).toEqual({
      error: 'too_large',
      message: expect.stringMatching(/2,000 \(TEPHRA_MAX_RESULT_BYTES_READ_NOTES\)\. Pass fewer paths/),
    });
    const results = [
      await agent.callTool('edit_note', { path: 'N000', operation: 'append', text: LONG.slice(0, 9000) }),
      await agent.callTool('search', { query: 'word' }),
      await agent.callTool('get_history', { path: 'Tea' }),
    ];
    expect(results.map(({ isError }) => isError ?? false)).toEqual([false, false, true]);
    for (const result of results)
      expect(Math.max(bytesOf(textOf(result)), bytesOf(result.structuredContent ?? ''))).toBeLessThanOrEqual(
        SMALL,
      );
    expect(JSON.parse(textOf(results[2]))).toMatchObject({ error: 'not_found' });
  });

  it.each([
    ['resources', LIMIT, 1 + 700 + 3],
    ['prompts', SMALL, 3 + 40],
  ])('pages %s/list', async (kind, limit, count) => {
    const user = await server.user({
      ...numbered(660, (n) => [`Folder with a long name/Note ${n}.md`, '']),
      ...numbered(40, (n) => [`Prompts/P${n}.md`, 'Say {{it}}']),
      ...numbered(3, (n) => [`${n}.png`, '']),
    });
    const wire = await Wire.for(user);
    await wire.ok('POST', '/api/index/rebuild');
    const pages: string[][] = [];
    let cursor;
    do {
      const { result } = (await wire.post(`${kind}/list`, { cursor })).body;
      expect(bytesOf(result)).toBeLessThanOrEqual(limit);
      pages.push(result[kind].map(({ name }: { name: string }) => name));
      cursor = result.nextCursor;
    } while (cursor);
    expect(pages.length).toBeGreaterThan(1);
    expect([pages.flat().length, new Set(pages.flat()).size]).toEqual([count, count]);
    expect((await wire.post(`${kind}/list`, { cursor: 'made up' })).body.error.code).toBe(-32602);
  });
});

describe('resources', () => {
  const FILES = {
    'Shared/Purée #1?.md': '#food/soup',
    'Shared/Open.md': '#food',
    'Shared/dot.png': new Uint8Array([137, 80, 0, 255]),
    'Shared/big.bin': new Uint8Array(LIMIT),
    'Shared/data.json': '{"a": 1}',
    'Private/Diary.md': '#secret',
    'Prompts/Plan.md': 'Plan',
  };

  it('reads notes, attachments and tags, by the listed URI or one written loosely', async () => {
    const { client } = await connect(await server.user(FILES));
    const read = async (uri: string) => (await client.readResource({ uri })).contents[0] as { text: string };
    const listed = (await client.listResources()).resources.find(
      ({ name }) => name === 'Shared/Purée #1?.md',
    );
    for (const uri of [
      listed?.uri ?? '',
      'tephra://notes/shared/Purée #1?',
      'tephra://notes/Shared%2FPur%C3%A9e%20%231%3F',
    ])
      expect(await read(uri)).toEqual({ uri, mimeType: 'text/markdown', text: '#food/soup' });
    expect(await read('tephra://files/Shared/dot.png')).toMatchObject({
      mimeType: 'image/png',
      blob: 'iVAA/w==',
    });
    expect(await read('tephra://files/Shared/data.json')).toMatchObject({ text: '{"a": 1}' });
    expect(JSON.parse((await read('tephra://tags')).text).tags).toContainEqual({ tag: 'secret', count: 1 });
    expect(JSON.parse((await read('tephra://tags/food')).text).notes).toHaveLength(2);

    await expect(read('tephra://files/Shared/big.bin')).rejects.toThrow(/read_attachment/);
    await expect(read('tephra://notes/Shared/Opan')).rejects.toThrow(/Did you mean "Shared\/Open.md"/);
    for (const uri of ['tephra://notes/../x', 'tephra://notes/Shared/Open?offset=99', 'other://x'])
      await expect(read(uri)).rejects.toMatchObject({ code: -32602 });
  });

  it("lists, reads and completes only within a token's folders", async () => {
    const { client } = await connect(await server.user(FILES), 'sdk 1', 'HTTP', { folders: ['Shared'] });
    const templates = (await client.listResourceTemplates()).resourceTemplates;
    const complete = async (template: string, value: string) => {
      const uri = templates.find(({ name }) => name === template)?.uriTemplate ?? '';
      return (
        await client.complete({ ref: { type: 'ref/resource', uri }, argument: { name: 'path', value } })
      ).completion.values;
    };
    expect(await complete('note', 'p')).toEqual(['Shared/Purée #1?.md', 'Shared/Open.md']);
    expect(await complete('attachment', 'shared/do')).toEqual(['Shared/dot.png']);
    expect(await complete('tag', '')).toEqual(['food', 'food/soup']);
    const all = [
      await client.listResources(),
      await client.listPrompts(),
      await client.readResource({ uri: 'tephra://tags' }),
    ];
    expect(JSON.stringify(all)).not.toMatch(/Private|secret|Plan/);
    await expect(client.readResource({ uri: 'tephra://notes/Private/Diary' })).rejects.toThrow(
      /only these folders/,
    );
  });

  it('tells subscribers of changes in their own vault and folders only, bulk ones included', async () => {
    const uris = [
      'tephra://notes/Private/Diary',
      'tephra://notes/Shared/Open',
      'tephra://notes/Private/Old/000',
      'tephra://tags',
    ];
    const [user, stranger] = [
      await server.user({ ...FILES, ...numbered(150, (n) => [`Private/Old/${n}.md`, '']) }),
      await server.user(FILES),
    ];
    const agents = [
      await connect(user),
      await connect(user, 'client 2', 'HTTP', { folders: ['Shared'] }),
      await connect(stranger),
    ];
    const [owner, limited, other] = agents;
    for (const agent of [owner, other]) await agent.call('rebuild_index');
    const listens = await Promise.all(agents.map((agent) => agent.watch(...uris)));
    expect(listens[1]?.honoredFilter.resourceSubscriptions).toEqual([uris[1], uris[3]]);

    await owner.call('write_note', { path: 'Private/Diary', body: '#other' });
    await owner.call('write_note', { path: 'Prompts/More', body: 'More' });
    await (await user.person()).ok('DELETE', '/api/folders/Private/Old');
    await expect
      .poll(() => new Set(owner.changes()))
      .toEqual(
        new Set([
          ...[0, 2, 3].map((n) => `resources/updated ${uris[n]}`),
          'resources/list_changed',
          'prompts/list_changed',
        ]),
      );

    // Events keep their order, so whatever was to come has come before this one.
    for (const agent of [limited, other]) {
      await agent.call('write_note', { path: 'Shared/Open', body: 'More #food' });
      await expect.poll(() => agent.changes()).toEqual([`resources/updated ${uris[1]}`]);
    }
  });
});

it('serves a prompt as soon as it is saved, and by label, with its hash', async () => {
  const user = await server.user({ 'Style.md': 'Be brief.' });
  const [agent, person] = [await connect(user), await user.person()];
  const { client } = agent;
  await agent.watch();
  const draft = (word: string) =>
    `---\ndescription: Review\nmodel: small\narguments:\n  - {name: tone, options: [kind, blunt], default: kind}\n---\n## System\n![[Style]]\n## User\n${word} {{code}}, {{tone}}ly.`;
  for (const word of ['Review', 'Judge'])
    await agent.call('write_note', { path: 'Prompts/Code review', body: draft(word) });
  await expect.poll(() => agent.changes()).toContain('prompts/list_changed');

  const get = (name: string, rest = {}) => client.getPrompt({ name, arguments: { code: 'x', ...rest } });
  expect((await get('code-review')).messages[1].content).toMatchObject({ text: 'Judge x, kindly.' });
  agent.heard.length = 0;
  await person.ok('PATCH', '/api/prompts/Prompts/Code review', { label: 'production', version: 1 });
  await expect.poll(() => agent.changes()).toContain('prompts/list_changed');

  const sha256 = Buffer.from(await crypto.subtle.digest('SHA-256', Buffer.from(draft('Review')))).toString(
    'hex',
  );
  expect(await get('code-review')).toMatchObject({
    description: 'Review',
    messages: ['Be brief.', 'Review x, kindly.'].map((text) => ({ role: 'user', content: { text } })),
    _meta: {
      'tephra/prompt': {
        version: 1,
        sha256,
        labels: ['production'],
        model: { name: 'small' },
        roles: ['system', 'user'],
      },
    },
  });
  for (const latest of [await get('code-review@latest'), await get('code-review', { _version: '>=2' })])
    expect(latest._meta).toMatchObject({ 'tephra/prompt': { version: 2 } });
  expect(
    (await client.listPrompts()).prompts.find(({ name }) => name === 'code-review')?.arguments,
  ).toMatchObject([
    { name: 'tone', required: false, description: 'one of kind, blunt; default: kind' },
    { name: 'code', required: true },
    { name: '_version', required: false },
  ]);
  const ref = { type: 'ref/prompt', name: 'code-review' } as const;
  expect((await client.complete({ ref, argument: { name: 'tone', value: 'b' } })).completion.values).toEqual([
    'blunt',
  ]);
  await expect(get('code-review', { tone: 'rude' })).rejects.toMatchObject({ code: -32602 });
  await expect(get('code-review', { code: 'x'.repeat(SMALL) })).rejects.toThrow(/shorter arguments/);
  expect((await person.ok('GET', '/api/prompts/Prompts/Code review')).versions).toMatchObject([
    { uses: 3 },
    { uses: 1 },
  ]);
});
