import { describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { append, move, runAll, write } from '@/e2e/support/run-calls';
import { getBacklinks } from '../find/get-backlinks';
import { getMentions } from '../find/get-mentions';
import { getTags } from '../find/get-tags';
import { searchNotes } from '../find/search-notes';
import { getGraph, getTree } from '../find/tree-and-graph';
import { listNotes } from '../notes/list-notes';
import { readNote } from '../notes/read-note';
import { getSettings } from './get-settings';

const excluding = (...filters: unknown[]) => ({
  '.obsidian/app.json': JSON.stringify({ userIgnoreFilters: filters }),
});
const NOTES = {
  'Pump.md': 'valve #plant [[Old plan]]\n',
  'Log.md': 'The pump leaks. [[Pump]]\n',
  'Attic/Old plan.md': '---\nyear: 1999\n---\nThe pump and its valve. #plant #dusty [[Pump]]\n',
};

async function found(local: LocalVault, query: string, as = local.owner) {
  return (await local.run(searchNotes, { query }, { as })).results.map(({ path }) => path).sort();
}

describe.each(['Attic/', '/^attic\\//'])('a file excluded by %s', (filter) => {
  const open = () => openVault({ ...NOTES, 'Attic/scan.pdf': 'pdf', ...excluding(filter) });

  it('is in no kind of search', async () => {
    const local = await open();
    for (const query of ['valve', 'valv', '"valve"', '/val.e/', 'tag:plant', 'valve gasket', '-leaks'])
      expect(await found(local, query), query).toEqual(['Pump.md']);
    for (const query of ['path:Attic', 'file:.pdf', '[year]', 'tag:dusty', '1999'])
      expect(await found(local, query), query).toEqual([]);
    expect(await found(local, 'Old plan')).toEqual(['Pump.md']);
    expect(await found(local, 'valve', local.agent({ folders: ['Attic'] }))).toEqual([]);
  });

  it('is not in mentions, the graph, tags or suggestions', async () => {
    const local = await open();
    expect((await local.run(getMentions, { path: 'Pump' })).mentions).toMatchObject([{ path: 'Log.md' }]);
    const { nodes, edges } = await local.run(getGraph);
    expect([nodes.map(({ path }) => path), edges.length]).toEqual([['Log.md', 'Pump.md'], 1]);
    expect((await local.run(getTags)).tags).toEqual([{ tag: 'plant', count: 1 }]);
    await expect(local.run(readNote, { path: 'Old plam' })).rejects.toThrow(/Search or list/);
    const { files } = await local.run(getTree);
    expect(files.filter(({ excluded }) => excluded).map(({ path }) => path)).toEqual([
      'Attic/Old plan.md',
      'Attic/scan.pdf',
    ]);
  });

  it('is still listed, read, edited and linked, and its links follow moves and undos', async () => {
    const local = await open();
    expect((await local.run(listNotes)).notes).toHaveLength(3);
    expect((await local.run(readNote, { path: 'Attic/Old plan' })).metadata).toEqual({ year: 1999 });
    expect((await local.run(getBacklinks, { path: 'Pump' })).backlinks).toHaveLength(2);
    const before = local.files();
    const calls = [
      append('Attic/Old plan', 'More.'),
      move('Pump', 'Well'),
      move('Attic/Old plan', 'Attic/Draft'),
    ];
    await runAll(local, calls, local.agent());
    expect(local.files()['Attic/Draft.md']).toMatch(/\[\[Well\]\]\s+More\./);
    expect(local.files()['Well.md']).toContain('[[Draft]]');
    await undoLatest(local);
    expect(local.files()).toEqual(before);
  });

  it('is judged by where it is now, and by the settings as they are now', async () => {
    const local = await open();
    expect(await found(local, 'valve')).toEqual(['Pump.md']);
    await runAll(local, [
      write('Attic/New', 'valve'),
      move('Attic/Old plan', 'Plan'),
      move('Pump', 'Attic/'),
    ]);
    expect(await found(local, 'valve')).toEqual(['Plan.md']);
    writeFiles(local.folder, excluding());
    expect(await found(local, 'valve')).toEqual(['Attic/New.md', 'Attic/Pump.md', 'Plan.md']);
  });
});

const PATHS = [
  'Attic/a.md',
  'Attic 2/b.md',
  'Deep/Attic/c.md',
  'Cafe\u0301 (1)/d.md',
  '_gs_/e.md',
  'xgsx/f.tmp.md',
];

it.each([
  ['Attic/', 'a'],
  ['ATTIC', 'ab'],
  ['Deep/Attic/c.md', 'c'],
  ['Caf\u00e9 (1)/', 'd'],
  ['_gs_/', 'e'],
  ['/attic\\//', 'ac'],
  ['/\\.tmp\\.md$/', 'f'],
  ['%', ''],
  ['#Definition', ''],
  [' ', ''],
  ['/', ''],
])('takes the filter %j to exclude %j', async (filter, letters) => {
  const local = await openVault({
    ...Object.fromEntries(PATHS.map((path) => [path, 'valve'])),
    ...excluding(filter),
  });
  const expected = PATHS.filter((_, index) => !letters.includes('abcdef'[index])).sort();
  expect(await found(local, 'valve')).toEqual(expected);
  const { files } = await local.run(getTree);
  expect(files.flatMap(({ path, excluded }) => (excluded ? [] : path)).sort()).toEqual(expected);
});

it('fills each page of a search, however many excluded notes rank higher', async () => {
  const attic = Array.from({ length: 30 }, (_, index) => [`Attic/valve ${index}.md`, 'valve valve']);
  const local = await openVault({
    ...Object.fromEntries(attic),
    'A.md': 'a valve',
    'B.md': 'b valve',
    ...excluding('Attic/'),
  });
  const first = await local.run(searchNotes, { query: 'valve', limit: 1 });
  const second = await local.run(searchNotes, { query: 'valve', limit: 1, cursor: first.next_cursor });
  expect([...first.results, ...second.results].map(({ path }) => path).sort()).toEqual(['A.md', 'B.md']);
  expect(second.next_cursor).toBeUndefined();
});

it('warns of each filter that it cannot use, and applies the others', async () => {
  const slow = `${'a'.repeat(60)}.md`;
  const filters = excluding('/(/', 7, 'x'.repeat(1001), '/^(a+)+$/', '/^log/', 'Attic/');
  const local = await openVault({ ...NOTES, [slow]: 'pump', ...filters }, { TEPHRA_MAX_REGEX_MS: '300' });
  expect(await found(local, 'pump')).toEqual(['Pump.md', slow]);
  expect((await local.run(getSettings)).warnings?.map(({ message }) => message)).toEqual(
    ['not a valid regular', 'not text', 'longer than 1000', 'too costly'].map((part) =>
      expect.stringContaining(part),
    ),
  );
});
