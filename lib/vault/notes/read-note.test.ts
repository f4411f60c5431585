import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { jsonBytes } from '../core/paging';
import { getTags } from '../find/get-tags';
import { deleteNote } from './delete-note';
import { listNotes } from './list-notes';
import { readNote } from './read-note';
import { readNotes } from './read-notes';
import { writeNote } from './write-note';

it('pages a long note into parts that fit and join to the exact text', async () => {
  const body = '"quoted" 🌋 図書館\t\u0001'.repeat(2000);
  const local = await openVault({ 'a.md': `---\nk: v\n---\n${body}` });
  const pages = [];
  for (let offset: number | undefined = 0; offset !== undefined; offset = pages.at(-1)?.next_offset) {
    pages.push(await local.run(readNote, { path: 'a', offset }, { maxBytes: 3000 }));
  }
  expect(pages.map((page) => page.body).join('')).toBe(body);
  expect(Math.max(...pages.map(jsonBytes))).toBeLessThanOrEqual(3000);
  expect(pages.filter((page) => /\p{Cs}/u.test(page.body))).toEqual([]);
});

it('reads one section', async () => {
  const local = await openVault({ 'a.md': '# Trip\n## Bags\nsocks\n## Route\nnorth\n' });
  const { body } = await local.run(readNote, { path: 'a', section: 'Trip#Bags' });
  expect(body).toContain('socks');
  expect(body).not.toContain('north');
});

it('suggests near matches, from within reach only', async () => {
  const local = await openVault({
    'Work/Meeting notes.md': '',
    'Private/Meeting notes.md': '',
    'Work/Other.md': '',
  });
  const as = local.agent({ folders: ['Work'] });
  await expect(local.run(readNote, { path: 'Work/meeting-ntes' }, { as })).rejects.toMatchObject({
    code: 'not_found',
    details: { suggestions: ['Work/Meeting notes.md'] },
  });
});

it('reads several notes: short ones whole, long ones paged, missing ones reported', async () => {
  const local = await openVault({ 'long.md': 'x'.repeat(9000), 'short.md': 'brief' });
  const batch = await local.run(readNotes, { paths: ['long', 'nope', 'short', '../x'] }, { maxBytes: 4000 });
  expect(batch.notes).toMatchObject([
    { path: 'long.md', next_offset: expect.any(Number) },
    { body: 'brief' },
  ]);
  expect(batch.errors.map(({ error }) => error)).toEqual(['not_found', 'invalid_path']);
  expect(jsonBytes(batch)).toBeLessThanOrEqual(4000);
});

it.each(['path', 'title', 'modified', 'created'])(
  'lists by %s without repeats or gaps while the vault changes',
  async (sort) => {
    const paths = Array.from({ length: 12 }, (_, n) => `n${n}.md`);
    const local = await openVault(Object.fromEntries(paths.map((path) => [path, `text of ${path}`])));
    const seen: string[] = [];
    let cursor: string | undefined;
    do {
      const page = await local.run(listNotes, { sort, limit: 5, cursor });
      seen.push(...page.notes.map(({ path }) => path));
      cursor = page.next_cursor;
      await local.run(deleteNote, { path: page.notes[0].path });
      await local.run(writeNote, { path: `a${seen.length}`, body: '' });
    } while (cursor);
    expect(seen.toSorted()).toEqual(paths.toSorted());
  },
);

it('filters by folder and by nested tag, whatever the case', async () => {
  const local = await openVault({
    'Tea/a.md': '#Tea/green',
    'Teapots/b.md': '#iced/tea',
    'c.md': '---\ntags: tea/GREEN\n---\n',
  });
  const paths = async (filter: object) => (await local.run(listNotes, filter)).notes.map(({ path }) => path);
  expect(await paths({ folder: 'tea/' })).toEqual(['Tea/a.md']);
  expect(await paths({ tag: '#tea' })).toEqual(['c.md', 'Tea/a.md']);
  expect((await local.run(getTags)).tags).toEqual([
    { tag: 'iced/tea', count: 1 },
    { tag: 'Tea/green', count: 2 },
  ]);
});

it('refuses a cursor that is not from the same list', async () => {
  const local = await openVault({ 'a.md': '', 'b.md': '' });
  const { next_cursor } = await local.run(listNotes, { limit: 1 });
  for (const cursor of ['nonsense', 'e30', next_cursor]) {
    await expect(local.run(listNotes, { sort: 'title', cursor })).rejects.toMatchObject({
      code: 'invalid_input',
    });
  }
});
