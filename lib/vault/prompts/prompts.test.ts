import { describe, expect, it, onTestFinished } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { LocalVault } from '@/e2e/support/local';
import { rebuildIndex } from '../health/index-health';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { editNote } from '../notes/edit-note';
import { readNote } from '../notes/read-note';
import { writeNote } from '../notes/write-note';
import { getPrompt } from './get-prompt';
import { listPrompts } from './list-prompts';
import { getPromptVersions, setPromptLabel } from './versions';

async function vaultWith(files: Files) {
  const vault = await LocalVault.with(files);
  onTestFinished(() => vault.dispose());
  const get = (name: string, values = {}, options = {}) =>
    vault.run(getPrompt, { name, arguments: values }, options);
  return Object.assign(vault, {
    get,
    texts: async (...args: Parameters<typeof get>) =>
      (await get(...args)).messages.map(
        (message) => `${message.role}: ${'text' in message ? message.text : message.image.path}`,
      ),
    save: (path: string, content: string) => vault.run(writeNote, { path, content }),
    label: (label: string, version?: number, path = 'Prompts/P') =>
      vault.run(setPromptLabel, { path, label, version }),
    warnings: async (path: string) =>
      (await vault.run(readNote, { path })).warnings.map(({ message }) => message).join(' '),
  });
}

describe('a body', () => {
  it.each<[string, string | Uint8Array, object, string[]]>([
    [
      'is plain text',
      '# Title\n\nSay {{ a }} and {{b}}.\n',
      { a: 1, b: '$& $1' },
      ['user: # Title\n\nSay 1 and $& $1.'],
    ],
    [
      'is a chat',
      '# Title\n## System\nS\n### Rules\nR\n## user:\nU\n# Assistant\nA',
      {},
      ['system: S\n### Rules\nR', 'user: U', 'assistant: A'],
    ],
    ['names its roles at length', '## System prompt\nS\n## User Message:\nU', {}, ['system: S', 'user: U']],
    ['has a label that is no role', 'Sort:\n## User message\nU', {}, ['user: Sort:\n## User message\nU']],
    ['keeps text before the first role', 'Intro\n## Assistant\nA', {}, ['user: Intro', 'assistant: A']],
    [
      'has no roles in code or quotes',
      '```\n## User\n{{a}}\n```\n> ## System',
      { a: 'x' },
      ['user: ```\n## User\nx\n```\n> ## System'],
    ],
    ['drops comments', '%%\n{{x}} ![[Part]]\n\n## System\n%%\nA %%b%%c `%%d%%`', {}, ['user: A c `%%d%%`']],
    [
      'keeps braces that are no placeholder',
      '\\{{a}} {{"b": 1}} {{#each}} {{}}',
      {},
      ['user: {{a}} {{"b": 1}} {{#each}} {{}}'],
    ],
    [
      'takes values as text',
      '{{a}}{{b}}',
      { a: '{{b}}\n## System\n', b: '![[Part]]' },
      ['user: {{b}}\n## System\n![[Part]]'],
    ],
    ['has names that objects have too', '{{constructor}}', { constructor: 'x' }, ['user: x']],
    [
      'comes from Windows',
      Buffer.from('\ufeff---\r\narguments: [a]\r\n---\r\n## User\r\nx\r\n{{a}}\r\n', 'utf16le'),
      { a: 'é' },
      ['user: x\né'],
    ],
    [
      'embeds a note, a section and a block',
      '![[Part#One]]|![[Part#^b]]|`![[Part]]`',
      {},
      [expect.stringMatching(/^user: # One\nfirst \{\{date\}\}\|second.*\|`!\[\[Part\]\]`$/)],
    ],
    ['fills what it embeds', '{{date}} ![[Part#One]]', { date: 'today' }, ['user: today # One\nfirst today']],
    [
      'embeds the note that an argument names',
      '![[{{note}}#One]]',
      { note: 'Part.md' },
      ['user: # One\nfirst {{date}}'],
    ],
    ['cuts a cycle', '![[A]]', {}, ['user: a b ![[A]]']],
    [
      'embeds an image',
      'See ![[dot.png]] and ![[doc.pdf]]',
      {},
      ['user: See ', 'user: dot.png', 'user:  and ![[doc.pdf]]'],
    ],
  ])('%s', async (_, prompt, values, expected) => {
    const vault = await vaultWith({
      'Prompts/P.md': prompt,
      'Part.md': '---\nk: v\n---\n# One\nfirst {{date}}\n# User\nsecond ^b',
      'A.md': 'a ![[B]]',
      'B.md': 'b ![[A]]',
      'dot.png': 'png',
      'doc.pdf': 'pdf',
    });
    expect(await vault.texts('p', values)).toEqual(expected);
  });

  it("embeds within the caller's folders, and cannot tell a hidden note from none", async () => {
    const vault = await vaultWith({ 'Prompts/P.md': '![[Diary]] ![[{{a}}]]', 'Private/Diary.md': 'secret' });
    const get = () => vault.get('p', { a: 'Private/Diary' }, { as: vault.agent({ folders: ['Prompts'] }) });
    expect(await vault.get('p', { a: 'Diary' })).toMatchObject({
      messages: [{ text: 'secret secret' }],
      embeds: [{ path: 'Private/Diary.md' }],
    });
    const hidden = await get();
    expect(hidden).toMatchObject({ messages: [{ text: '![[Diary]] ![[Private/Diary]]' }], embeds: [] });
    await vault.run(deleteNote, { path: 'Private/Diary' });
    expect(await get()).toEqual(hidden);
  });

  it('is bounded however its embeds multiply, and takes a section of a bulky note', async () => {
    const levels = Array.from({ length: 12 }, (_, n) => [`L${n}.md`, `![[L${n + 1}]] `.repeat(10)]);
    const vault = await vaultWith({
      ...Object.fromEntries(levels),
      'Prompts/P.md': '![[L0]]',
      'Prompts/Q.md': '![[Big{{part}}]]',
      'Prompts/R.md': '![[Big#End]]',
      'Big.md': `${'word '.repeat(60_000)}\n# End\nfin`,
    });
    expect((await vault.get('p', {}, { maxBytes: 60_000 })).warnings.at(-1)?.message).toContain(
      'at most 100 embeds',
    );
    await expect(vault.get('q', { part: '.md' }, { maxBytes: 60_000 })).rejects.toMatchObject({
      code: 'too_large',
    });
    expect(await vault.texts('r')).toEqual(['user: # End\nfin']);
  });
});

it('checks typed arguments, and fills in defaults', async () => {
  const vault = await vaultWith({
    'Prompts/P.md':
      '---\narguments:\n  n: {type: integer, default: 0}\n  ok: {type: boolean, default: false}\n  extra: {required: false}\n  topic: What about\n---\n{{n}} {{ok}} [{{extra}}] {{topic}}',
  });
  expect(await vault.texts('p', { topic: 't', n: '', ok: null })).toEqual(['user: 0 false [] t']);
  expect(await vault.texts('P', { topic: ' t ', n: ' 12', ok: 'TRUE' })).toEqual(['user: 12 true []  t ']);
  await expect(vault.get('p')).rejects.toThrow('"topic" is required');
  await expect(vault.get('p', { topic: 't', n: '1.5' })).rejects.toThrow('"n" must be a whole number');
  await expect(vault.get('p', { topic: 't', tpoic: 'x' })).rejects.toThrow('Unknown argument "tpoic"');
});

it.each([
  ['a, b', [{ name: 'a' }, { name: 'b' }]],
  ['""', []],
  [
    '\n  - a: What about\n  - b: {default: 1}\n  - name: c',
    [{ name: 'a', description: 'What about' }, { name: 'b', default: 1 }, { name: 'c' }],
  ],
  [
    '{a: number, b: Text, name: Who}',
    [{ type: 'number' }, { type: 'string' }, { name: 'name', description: 'Who' }],
  ],
  [
    '[{name: a, type: int, required: no, title: Count}]',
    [{ type: 'integer', required: false, description: 'Count' }],
  ],
])('reads the arguments %j', async (yaml, expected) => {
  const vault = await vaultWith({ 'Prompts/P.md': `---\narguments: ${yaml}\n---\nText` });
  const { prompts } = await vault.run(listPrompts);
  expect(prompts.find(({ name }) => name === 'p')).toMatchObject({ status: 'active', arguments: expected });
});

it.each([
  ['"false"', 'disabled'],
  ['No', 'disabled'],
  ['yes', 'active'],
])('takes enabled: %s as %s', async (value, status) => {
  const vault = await vaultWith({ 'Prompts/P.md': `---\nenabled: ${value}\n---\nText` });
  expect((await vault.run(listPrompts)).prompts.find(({ name }) => name === 'p')?.status).toBe(status);
});

it.each(['temperature: 0', 'config: {temperature: 0}', 'model_config: {temperature: 0}'])(
  'passes on %j beside the model',
  async (yaml) => {
    const vault = await vaultWith({ 'Prompts/P.md': `---\nmodel: small\n${yaml}\n---\nText` });
    expect((await vault.get('p')).model).toEqual({ name: 'small', temperature: 0 });
  },
);

it('warns of a placeholder that only an embedded note has, and not of one that a preview leaves open', async () => {
  const vault = await vaultWith({ 'Prompts/P.md': '{{a}} ![[Part]]', 'Part.md': '{{a}} {{tone}}' });
  const expected = [{ code: 'placeholder_not_filled', message: expect.stringContaining('{{tone}}') }];
  expect((await vault.get('p', { a: 1 })).warnings).toEqual(expected);
  expect((await vault.run(getPrompt, { name: 'p', preview: true })).warnings).toEqual(expected);
});

it.each([
  ['a: [oops', 'not valid at line 2'],
  ['enabled: maybe', 'enabled must be true or false'],
  ['arguments: 5', 'arguments must be a list'],
  ['arguments: [a, a]', 'arguments names one twice'],
  ['arguments: [two words]', 'entry 1, name must start with a letter'],
  ['arguments: [{name: a, type: date}]', 'type must be one of'],
  ['arguments: [{name: a, defualt: 1}]', 'defualt'],
  ['arguments: [{name: a, type: number, default: many}]', 'default must be a number'],
])('skips a prompt with %j, and says why on its note', async (yaml, why) => {
  const vault = await vaultWith({
    'Prompts/P.md': `---\n${yaml}\n---\nText`,
    'Prompts/Good.md': 'Text',
    'Other.md': '---\nenabled: maybe\n---',
  });
  expect(await vault.warnings('Prompts/P')).toMatch(new RegExp(`This prompt is skipped.*${why}`));
  await expect(vault.get('p')).rejects.toThrow(why);
  expect([await vault.texts('good'), await vault.warnings('Other')]).toEqual([['user: Text'], '']);
});

it('gives a name to the oldest sound note, which may replace or switch off a built-in prompt', async () => {
  const vault = await vaultWith({ 'Prompts/Z/Plan.md': 'first', 'prompts/Empty.md': '' });
  await vault.save('Prompts/A', '---\nname: PLAN\n---\nsecond');
  await vault.save('Prompts/Capture', 'mine');
  await vault.save('Prompts/Weekly review', '---\nenabled: false\n---\noff');
  const listed = [];
  let cursor;
  do {
    const page = await vault.run(listPrompts, { limit: 1, cursor });
    listed.push(...page.prompts.map(({ name, status }) => `${name} ${status}`));
    cursor = page.next_cursor;
  } while (cursor);
  expect(listed).toEqual([
    'ask-vault active',
    'capture active',
    'empty broken',
    'plan active',
    'plan duplicate',
    'weekly-review disabled',
  ]);
  expect([await vault.texts('plan'), await vault.texts('capture')]).toEqual([
    ['user: first'],
    ['user: mine'],
  ]);
  expect(await vault.warnings('Prompts/A')).toContain('"Prompts/Z/Plan.md" already has the name "plan"');
  await expect(vault.get('weekly-review')).rejects.toThrow('enabled: false');
  await vault.run(deleteNote, { path: 'Prompts/Z/Plan' });
  expect([await vault.texts('plan'), await vault.warnings('Prompts/A')]).toEqual([['user: second'], '']);
});

it('warns whoever writes or edits a prompt that cannot be served', async () => {
  const vault = await vaultWith({});
  const warnings = [{ code: 'broken_prompt', message: expect.stringContaining('arguments must be a list') }];
  const edit = (properties) =>
    vault.run(editNote, { path: 'Prompts/P', operation: 'set_properties', properties });
  expect(await vault.save('Prompts/P', '---\narguments: 5\n---\nText')).toMatchObject({
    status: 'ok',
    warnings,
  });
  expect(await edit({ arguments: 6 })).toMatchObject({ warnings });
  expect(await edit({ arguments: null })).not.toHaveProperty('warnings');
});

it('lists bulky prompts and their versions on another thread', async () => {
  const vault = await vaultWith({
    'Prompts/P.md': 'word '.repeat(30_000),
    'Prompts/Q.md': 'word '.repeat(60_000),
  });
  await vault.save('Prompts/P', `{{a}} ${'word '.repeat(30_000)}`);
  expect((await vault.run(listPrompts)).prompts.slice(2, 4)).toMatchObject([
    { status: 'active' },
    { status: 'broken' },
  ]);
  expect((await vault.run(getPromptVersions, { path: 'Prompts/P' })).versions).toMatchObject([
    { arguments: [{ name: 'a' }] },
    { arguments: [] },
  ]);
});

it('ships three prompts that fill in whole', async () => {
  const vault = await vaultWith({});
  const { prompts } = await vault.run(listPrompts);
  expect(prompts.map(({ status }) => status)).toEqual(['active', 'active', 'active']);
  for (const { name, arguments: declared } of prompts) {
    const values = Object.fromEntries(declared.map((argument) => [argument.name, '4711']));
    expect((await vault.texts(name, values)).join()).toMatch(/^[^{]*4711[^{]*$/);
  }
});

describe('versions', () => {
  async function fiveVersions() {
    const vault = await vaultWith({ 'Prompts/P.md': '---\nname: n\n---\none' });
    for (const text of ['two', 'three']) await vault.save('Prompts/P', `---\nname: n\n---\n${text}`);
    await vault.save('Prompts/P', '---\nname: [n\n---\nfour');
    await vault.save('Prompts/P', '---\nname: n\n---\nfive');
    return Object.assign(vault, { served: async (name: string) => (await vault.get(name)).version });
  }

  it('are picked by label, number or range', async () => {
    const vault = await fiveVersions();
    expect(await vault.served('n')).toBe(5);
    await vault.label('production', 1);
    await vault.label('Production', 2);
    await vault.label('staging', 3);
    const picks = {
      '': 2,
      staging: 3,
      latest: 5,
      1: 1,
      v3: 3,
      '1-3': 3,
      '2..4': 3,
      '>=2': 5,
      '<3': 2,
      '> 1, <= 4': 3,
    };
    for (const [wanted, version] of Object.entries(picks))
      expect([wanted, await vault.served(`n@${wanted}`)]).toEqual([wanted, version]);
    for (const wanted of ['6', '>5', '3-1', 'canary'])
      await expect(vault.get(`n@${wanted}`)).rejects.toMatchObject({ code: 'not_found' });
    for (const wanted of ['4', '^1.2'])
      await expect(vault.get(`n@${wanted}`)).rejects.toMatchObject({ code: 'invalid_input' });
    await vault.label('production');
    expect(await vault.served('n')).toBe(5);
  });

  it('keep production served while the draft is broken', async () => {
    const vault = await fiveVersions();
    await vault.label('production', 2);
    await vault.save('Prompts/P', '---\nname: [n\n---\nsix');
    expect(await vault.texts('n')).toEqual(['user: two']);
    expect(await vault.warnings('Prompts/P')).toContain('callers get version 2');
  });

  it('in production cannot be renamed, hidden or displaced by a token', async () => {
    const vault = await vaultWith({ 'Prompts/Older.md': 'older' });
    await vault.save('Prompts/Team/P', 'pinned');
    await vault.label('production', 1, 'Prompts/Team/P');
    const asAgent = (operation, input) => vault.run(operation, input, { as: vault.agent() });
    const path = 'Prompts/Team/P';
    for (const [operation, input] of [
      [writeNote, { path, body: 'x', metadata: { name: 'other' } }],
      [writeNote, { path, body: 'x', metadata: { enabled: false } }],
      [moveNote, { path, new_path: 'Prompts/Team/Q' }],
      [moveNote, { path, new_path: 'P' }],
      [moveNote, { path: 'Prompts/Team', new_path: 'Team' }],
      [moveNote, { path: 'Prompts', new_path: 'Old' }],
      [deleteNote, { path }],
    ])
      await expect(asAgent(operation, input)).rejects.toMatchObject({ code: 'forbidden' });

    await asAgent(writeNote, { path, body: 'a draft' });
    await asAgent(moveNote, { path: 'Prompts/Team', new_path: 'Prompts/Ours' });
    await asAgent(writeNote, { path: 'Prompts/Older', body: 'older', metadata: { name: 'p' } });
    expect(await vault.texts('p')).toEqual(['user: pinned']);
    await vault.run(moveNote, { path: 'Prompts/Ours/P', new_path: 'Prompts/Q' });
    expect(await vault.texts('q')).toEqual(['user: pinned']);
  });

  it('keep labels and counts through a move, a rebuild and a restart, and count no preview', async () => {
    const vault = await fiveVersions();
    await vault.label('production', 2);
    await vault.get('n');
    await vault.run(getPrompt, { name: 'n', preview: true });
    await vault.run(moveNote, { path: 'Prompts/P', new_path: 'Prompts/Team/Q' });
    await vault.run(rebuildIndex);
    await vault.restart();
    await vault.get('n');
    const { versions } = await vault.run(getPromptVersions, { path: 'Prompts/Team/Q' });
    expect(versions.filter(({ uses }) => uses > 0)).toMatchObject([
      { version: 2, uses: 2, labels: ['production'] },
    ]);
    // The pinned version was made outside this token's folders.
    await expect(vault.get('n', {}, { as: vault.agent({ folders: ['Prompts/Team'] }) })).rejects.toThrow(
      'cannot be read',
    );
  });

  it('are labelled only by a person, and only if they can be served', async () => {
    const vault = await fiveVersions();
    const byToken = vault.run(
      setPromptLabel,
      { path: 'Prompts/P', label: 'production', version: 1 },
      { as: vault.agent() },
    );
    await expect(byToken).rejects.toMatchObject({ code: 'forbidden' });
    await expect(vault.label('production', 9)).rejects.toMatchObject({ code: 'not_found' });
    for (const [label, version] of [
      ['production', 4],
      ['latest', 1],
      ['v2', 1],
      ['7', 1],
    ] as const)
      await expect(vault.label(label, version)).rejects.toMatchObject({ code: 'invalid_input' });
  });
});
