import { utimesSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { writeNote } from '../notes/write-note';
import { getMentions } from './get-mentions';
import { searchNotes } from './search-notes';

const NOTES = {
  'Tea/Sencha.md':
    '---\norigin: Japan\ncups: 3\ntasted: 2031-04-09\naliases: [Green needle]\n---\nA green tea, steamed. #tea/green\n\n## Brewing\nCool water.\nNo milk.\n\n## Buying\n- [ ] order leaves\n- [x] rinse pot\n',
  'Tea/Assam.md':
    '---\norigin: India\ncups: 12\ntasted: 2030-01-02\n---\nBlack tea with milk and sugar. #tea\n',
  'Iced.md': '---\norigin:\n---\nTea that is green and cold. #iced/tea\n',
  'Work.md': "The follow-up on what's new in v2.1: C++ AND the open door. We were running late.\n",
  'Plain C.md': 'Pointers in C.\n',
  'Japanese.md': '明日は図書館へ行く\n',
  'Scattered.md': '図を見て書く\n',
  'Thai.md': 'ฉันชอบกินข้าวผัด\n',
  'Korean.md': '내일 도서관에서 만나요\n',
  'Chinese.md': '这个插件很好用\n',
  'Places.md': 'Việt Nam, Łódź, die Straße, a Cafe\u0301.\n',
  'Code.md': '```\ncolor: #a1b2c3; #tea\n```\n',
  'Template.md': '---\nmade: {{date}} {{time}}\n---\nA blank journal page.\n',
  'Broken.md': '---\na: [oops\n---\nStill findable.\n',
  'menu.pdf': '%PDF-1.4',
};

let local: LocalVault;
beforeAll(async () => void (local = await LocalVault.with(NOTES)));
afterAll(() => local.dispose());

async function found(query: string, vault = local) {
  const { results } = await vault.run(searchNotes, { query });
  return results.map(({ path }) => path.replace(/^.*\/|\.md$/g, ''));
}

describe('plain words', () => {
  it.each([
    ['follow-up', 'Work'],
    ["what's", 'Work'],
    ['v2.1', 'Work'],
    ['C++', 'Work'],
    ['"open', 'Work'],
    ['runs', 'Work'],
    ['runni', 'Work'],
    ['stea', 'Sencha'],
    ['図書', 'Japanese'],
    ['ข้าว', 'Thai'],
    ['도서관', 'Korean'],
    ['插件', 'Chinese'],
    ['viet', 'Places'],
    ['lodz', 'Places'],
    ['strasse', 'Places'],
    ['caf\u00e9', 'Places'],
    ['journal', 'Template'],
    ['findable', 'Broken'],
    ['india', 'Assam'],
  ])('%s finds only %s', async (query, note) => {
    expect(await found(query)).toEqual([note]);
  });

  it('takes a lone operator as a word, and finds nothing for nothing', async () => {
    expect(await found('AND')).toContain('Work');
    for (const query of ['', '  ', '*', '()']) expect(await found(query)).toEqual([]);
  });

  it.each([
    ['図書', '明日は図書館へ行く', '図書'],
    ['ข้าว', 'ฉันชอบกินข้าวผัด', 'ข้าว'],
    ['lodz', 'Việt Nam, Łódź, die Straße, a Cafe\u0301.', 'Łódź'],
    ['run', NOTES['Work.md'].trim(), 'running'],
  ])('cuts the snippet for %s from the original text', async (query, text, marked) => {
    const [{ snippet, highlights }] = (await local.run(searchNotes, { query })).results;
    expect(snippet).toBe(text);
    expect(highlights.map(({ from, to }) => snippet.slice(from, to))).toEqual([marked]);
  });
});

it('finds an accented word for the snippet of a long note too', async () => {
  const vault = await openVault({ 'Long.md': `${'Other words. '.repeat(1000)}To Łódź.` });
  expect((await vault.run(searchNotes, { query: 'lodz' })).results[0].snippet).toMatch(/To Łódź\.$/);
});

describe('operators', () => {
  it.each([
    ['"green tea"', ['Sencha']],
    ['sugar OR steamed', ['Assam', 'Sencha']],
    ['milk -sugar', ['Sencha']],
    ['milk -(sugar black)', ['Sencha']],
    ['(cold OR sugar) green', ['Iced']],
    ['cold green OR sugar', ['Assam', 'Iced']],
    ['tag:tea', ['Assam', 'Sencha']],
    ['tag:#tea/green', ['Sencha']],
    ['tag:a1b2c3', []],
    ['path:Tea/ milk', ['Assam', 'Sencha']],
    ['file:ass', ['Assam']],
    ['file:.pdf', ['menu.pdf']],
    ['content:sencha', []],
    ['content:steamed', ['Sencha']],
    ['line:(cool milk)', []],
    ['line:(cool water)', ['Sencha']],
    ['block:(cool milk)', ['Sencha']],
    ['section:(cool milk)', ['Sencha']],
    ['section:(cool leaves)', []],
    ['milk -line:sugar', ['Sencha']],
    ['task:pot', ['Sencha']],
    ['task:water', []],
    ['task-todo:leaves', ['Sencha']],
    ['task-todo:pot', []],
    ['task-done:pot', ['Sencha']],
    ['match-case:Black', ['Assam']],
    ['match-case:black', []],
    ['[origin]', ['Assam', 'Iced', 'Sencha']],
    ['[origin:japan]', ['Sencha']],
    ['[origin:Japan OR India]', ['Assam', 'Sencha']],
    ['[origin:null]', ['Iced']],
    ['[cups:>3]', ['Assam']],
    ['[cups:<=3]', ['Sencha']],
    ['[tasted:>2030-12-31]', ['Sencha']],
    ['/ste+a\\w+/', ['Sencha']],
    ['path:/^Tea.A/', ['Assam']],
  ])('%s', async (query, notes) => {
    expect((await found(query)).sort()).toEqual(notes);
  });
});

describe('ranking', () => {
  it('puts the named note first, then notes with all words, then partial matches', async () => {
    const vault = await openVault({
      'Some.md': 'kettle kettle kettle kettle',
      'All.md': `An iron pan and a kettle. ${'More words. '.repeat(50)}`,
      'Iron kettle.md': 'Heavy.',
      'None.md': 'Glass.',
    });
    expect(await found('iron kettle', vault)).toEqual(['Iron kettle', 'All', 'Some']);
    expect(await found('green needle')).toEqual(['Sencha', 'Iced']);
  });

  it.each([
    ['how is "Sencha" brewed in the pot?', 'Sencha', true],
    ['Why is the [door] open so late?', 'Work', true],
    ['Is it "green" and cold?', 'Iced', true],
    ['tea that is "green and cold".', 'Iced', undefined],
  ])('reads the sentence %s as words only if nothing meets it strictly', async (query, first, relaxed) => {
    const answer = await local.run(searchNotes, { query });
    expect([answer.results[0].title, answer.relaxed]).toEqual([first, relaxed]);
  });

  it.each([
    '"black sencha"',
    'how is "Sencha" brewed in the pot',
    'how is "Sencha" brewed in the -pot?',
    'how is it brewed tag:tea in the pot?',
    'how is it brewed [origin:Japan] in the pot?',
  ])('keeps %s strict, though nothing meets it', async (query) => {
    expect(await found(query)).toEqual([]);
  });

  it('answers a question by its rare words, though a long note has every word', async () => {
    const question = 'how do I descale the kettle when it is furred?';
    const vault = await openVault({
      'Answer.md': 'Descaling a furred kettle takes vinegar.',
      'Long.md': `when it is late I do wonder how. ${'The day went on. '.repeat(400)} descale, kettle, furred`,
      ...Object.fromEntries([1, 2, 3, 4, 5].map((n) => [`Other ${n}.md`, 'How do I know when it is time?'])),
    });
    expect(await found(question, vault)).toEqual(['Answer', 'Long']);
  });

  it('lets recency break only near ties', async () => {
    const vault = await openVault({ 'x.md': '', 'y.md': '', 'z.md': '', 'w.md': '', 'v.md': '' });
    await vault.restart(() => {
      writeFiles(vault.folder, { 'a.md': 'oolong leaf', 'b.md': 'oolong leaf', 'c.md': 'oolong oolong' });
      for (const name of ['a.md', 'c.md']) utimesSync(join(vault.folder, name), 1e9, 1e9);
    });
    expect(await found('oolong', vault)).toEqual(['c', 'b', 'a']);
  });

  it('pages without gaps or repeats', async () => {
    const paths = [];
    let cursor;
    do {
      const page = await local.run(searchNotes, { query: 'tea milk', limit: 1, cursor });
      paths.push(...page.results.map(({ path }) => path));
      cursor = page.next_cursor;
    } while (cursor);
    const { results } = await local.run(searchNotes, { query: 'tea milk' });
    expect(results.length).toBeGreaterThan(2);
    expect(paths).toEqual(results.map(({ path }) => path));
  });
});

describe('limits', () => {
  it('stops a slow regular expression, and searches on afterwards', async () => {
    const vault = await openVault({ 'a.md': `${'a'.repeat(60)}!` }, { TEPHRA_MAX_REGEX_MS: '100' });
    await expect(found('/(a+)+$/', vault)).rejects.toMatchObject({
      code: 'too_large',
      message: expect.stringContaining('regular expression'),
    });
    expect(await found('/a+!/', vault)).toEqual(['a']);
  });

  it('refuses a query that is too long or too deep, by name', async () => {
    await expect(found('a'.repeat(1001))).rejects.toThrow(/TEPHRA_MAX_QUERY/);
    await expect(found(`${'('.repeat(33)}tea${')'.repeat(33)}`)).rejects.toThrow(/nests too deeply/);
    expect(await found(`${'('.repeat(32)}sugar${')'.repeat(32)}`)).toEqual(['Assam']);
  });

  it('shows a limited token only its folders', async () => {
    for (const query of ['green', 'tag:iced OR tag:tea/green', '/green/']) {
      const { results } = await local.run(searchNotes, { query }, { as: local.agent({ folders: ['Tea'] }) });
      expect(results.map(({ path }) => path)).toEqual(['Tea/Sencha.md']);
    }
  });
});

describe('any text', () => {
  const RUNS = { seed: Number(process.env.SEED ?? 3), numRuns: Number(process.env.RUNS ?? 400) };
  const pieces = `" ( ) [ ] / \\ - * : # < > = ^ { } , ' OR AND NOT NEAR tag: path: file: line: task: section: content: match-case: tea origin 図書 \0 \ud800 😀`;
  const piece = fc.oneof(
    fc.constantFrom(' ', ' ', ...pieces.split(' ')),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const text = fc.array(piece, { maxLength: 12 }).map((parts) => parts.join(''));

  it('is a query whose snippets and highlights are well formed', () =>
    fc.assert(
      fc.asyncProperty(text, async (query) => {
        for (const { snippet, highlights } of (await local.run(searchNotes, { query })).results) {
          expect(snippet.isWellFormed()).toBe(true);
          for (const { from, to } of highlights) expect(from < to && to <= snippet.length).toBe(true);
        }
      }),
      RUNS,
    ));

  it('is a note that can be found', async () => {
    const vault = await openVault();
    await fc.assert(
      fc.asyncProperty(text, async (content) => {
        await vault.run(writeNote, { path: 'a', content: `${content.toWellFormed()} marker` });
        expect(await found('marker', vault)).toEqual(['a']);
      }),
      { ...RUNS, numRuns: RUNS.numRuns / 4 },
    );
  });
});

it('lists where prose names a note without linking to it', async () => {
  const vault = await openVault({
    'Sencha.md': '---\naliases: [Green needle]\n---\nSencha is this note.',
    'Log.md': 'Drank sencha, [[Sencha]], `sencha` and a green needle. #sencha',
  });
  const { mentions } = await vault.run(getMentions, { path: 'Sencha' });
  expect(mentions.map(({ path, text, offset }) => [path, text, offset])).toEqual([
    ['Log.md', 'sencha', 6],
    ['Log.md', 'green needle', 41],
  ]);
});
