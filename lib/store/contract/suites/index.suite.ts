import { expect, it } from 'vitest';
import { parseQuery } from '../../../markdown/search/parse-query';
import type { Query } from '../../../markdown/search/query';
import type { NoteOrder } from '../index-types';
import type { Step } from '../writer-types';
import type { Backend } from './backend';
import {
  all,
  commit,
  createFolder,
  fileAt,
  pageThrough,
  pathsOf,
  present,
  remove,
  rowsOf,
  vaultWith,
  within,
  write,
} from './helpers';

function strict(text: string): Query {
  const parsed = parseQuery(text, 10);
  if (parsed.kind !== 'strict') throw new Error(`"${text}" has no operators`);
  return parsed.query;
}

export function indexSuite(backend: Backend): void {
  it.each<[NoteOrder, string[]]>([
    ['path', ['a.md', 'B.md', 'c.md']],
    ['title', ['c.md', 'a.md', 'B.md']],
    ['modified', ['a.md', 'c.md', 'B.md']],
    ['created', ['c.md', 'B.md', 'a.md']],
  ])('lists and pages notes by %s', async (order, expected) => {
    const { vault } = await vaultWith(backend, { 'picture.png': 'png' });
    const note = (path: string, title: string, year: number): Step => ({
      ...write(path, `---\ntitle: ${title}\n---\n`),
      modified: new Date(year, 0),
    });
    await commit(vault, note('a.md', 'Draft', 2001), note('B.md', 'yak', 2002), note('c.md', 'ant', 2003));
    await commit(vault, note('a.md', 'Moth', 2004));
    expect(await pathsOf(vault.index.notes({ order }, all))).toEqual(expected);
    expect(
      (await pageThrough((slice) => vault.index.notes({ order }, slice))).map(({ path }) => path),
    ).toEqual(expected);
  });

  it('neither repeats nor skips a note when the vault changes between pages', async () => {
    const { vault } = await vaultWith(backend, { 'b.md': '', 'c.md': '', 'd.md': '' });
    const [, last] = await vault.index.notes({ order: 'path' }, { ...all, limit: 2 });
    await commit(vault, remove('b.md'), remove('c.md'), write('a.md', ''));
    expect(await pathsOf(vault.index.notes({ order: 'path' }, { ...all, after: present(last).key }))).toEqual(
      ['d.md'],
    );
  });

  it('filters notes by folder, tag and scope, matching whole names in any case', async () => {
    const { vault } = await vaultWith(backend, {
      'F/a.md': '#work',
      'F/G/b.md': '#work/late',
      'F2/c.md': '#workshop',
    });
    const { index } = vault;
    expect(await pathsOf(index.notes({ order: 'path', folder: 'f' }, all))).toEqual(['F/a.md', 'F/G/b.md']);
    expect(await pathsOf(index.notes({ order: 'path', tag: 'WORK' }, all))).toEqual(['F/a.md', 'F/G/b.md']);
    expect(await pathsOf(index.notes({ order: 'path' }, within('f/g', 'F2')))).toEqual([
      'F/G/b.md',
      'F2/c.md',
    ]);
    expect(await index.notes({ order: 'path', folder: 'F2' }, within('F'))).toEqual([]);
  });

  it('lists attachments by path, and canvases among them', async () => {
    const { vault } = await vaultWith(backend, {
      'G/b.png': 'bb',
      'F/a.canvas': '{}',
      'F/n.md': '',
      'old.canvas': '{}',
    });
    await commit(vault, remove('old.canvas'));
    expect(await pageThrough((slice) => vault.index.attachments(undefined, slice))).toMatchObject([
      { path: 'F/a.canvas' },
      { path: 'G/b.png', size: 2, version: 1 },
    ]);
    expect(await pathsOf(vault.index.attachments('g', all))).toEqual(['G/b.png']);
    expect(await pathsOf(vault.index.attachments(undefined, within('F')))).toEqual(['F/a.canvas']);
    expect(await vault.index.canvases()).toEqual(['F/a.canvas']);
  });

  it('lists properties with their commonest types, and their texts', async () => {
    const { vault } = await vaultWith(backend, {
      'F/a.md': '---\ncast: [Ann, Bo, 3]\nseen: 2020-01-02\nnone:\nmap: {a: b}\n---\n',
      'G/b.md': '---\ncast: [Ann]\nseen:\n---\n',
      'G/c.md': '---\ncast: Cy\nseen:\n---\n',
    });
    expect(await pageThrough((slice) => vault.index.properties(slice))).toEqual([
      { name: 'cast', type: 'list', count: 3 },
      { name: 'map', count: 1 },
      { name: 'none', count: 1 },
      { name: 'seen', type: 'date', count: 3 },
    ]);
    expect(await pageThrough((slice) => vault.index.propertyValues('cast', slice))).toEqual([
      { value: 'Ann', count: 2 },
      { value: 'Bo', count: 1 },
      { value: 'Cy', count: 1 },
    ]);
    expect(await rowsOf(vault.index.propertyValues('seen', within('G')))).toEqual([]);
    expect(await rowsOf(vault.index.propertyValues('map', all))).toEqual([]);
  });

  it('counts notes by tag, under the first spelling', async () => {
    const { vault } = await vaultWith(backend, { 'F/a.md': '#Work #Work', 'G/b.md': '#work #art' });
    expect(await pageThrough((slice) => vault.index.tags(slice))).toEqual([
      { tag: 'art', count: 1 },
      { tag: 'Work', count: 2 },
    ]);
    const onlyF = [{ tag: 'Work', count: 1 }];
    expect(await rowsOf(vault.index.tags(within('F')))).toEqual(onlyF);
    expect(await rowsOf(vault.index.tags({ ...all, excluded: { prefixes: ['g/'], paths: [] } }))).toEqual(
      onlyF,
    );
  });

  it('gives the tree and the paths of a scope', async () => {
    const { vault } = await vaultWith(backend, {
      'F/b.md': '---\ntitle: Bee\naliases: [Buzz]\n---\n',
      'F/a.md': '',
      'F2/c.png': 'c',
    });
    await commit(vault, createFolder('F/Empty'));
    expect(await vault.index.tree(['F'])).toEqual({
      files: [{ path: 'F/a.md' }, { path: 'F/b.md', title: 'Bee', aliases: ['Buzz'] }],
      folders: ['F', 'F/Empty'],
    });
    expect(await vault.index.paths([])).toEqual(['F/a.md', 'F/b.md', 'F2/c.png']);
    expect(await vault.index.paths(['F2'])).toEqual(['F2/c.png']);
  });

  it('matches paths against patterns, ignoring case, as files come and go', async () => {
    const { vault } = await vaultWith(backend, { 'Drafts/a.md': '', 'b.md': '', 'c.png': '' });
    const patterns = ['^drafts/', '\\.PNG$'];
    expect(await vault.index.matching(patterns)).toEqual({ paths: ['Drafts/a.md', 'c.png'], tooCostly: [] });
    await commit(vault, remove('c.png'), write('d.png', ''));
    expect((await vault.index.matching(patterns)).paths).toEqual(['Drafts/a.md', 'd.png']);
  });

  it('names a pattern that never finishes, and still applies the others', async () => {
    const { vault } = await vaultWith(backend, { [`${'a'.repeat(60)}.md`]: '', 'b.md': '' });
    expect(await vault.index.matching(['^b', '^(a+)+$'])).toEqual({
      paths: ['b.md'],
      tooCostly: ['^(a+)+$'],
    });
  });

  it('ranks a name above all the words, and all the words above some', async () => {
    const { vault } = await vaultWith(backend, {
      'F/some.md': 'A lava lamp.',
      'G/all.md': 'The flow of lava.',
      'G/Lava flow.md': 'Hot.',
      'none.md': 'Cold.',
    });
    const hits = await pageThrough((slice) => vault.index.search('lava flow', slice));
    expect(hits.map(({ path }) => path)).toEqual(['G/Lava flow.md', 'G/all.md', 'F/some.md']);
    expect(hits[1]?.snippet).toContain('flow of lava');
    expect(await pathsOf(vault.index.search('lava flow', within('F')))).toEqual(['F/some.md']);
    const excluded = { prefixes: ['f/'], paths: ['G/all.md'] };
    expect(await pathsOf(vault.index.search('lava flow', { ...all, excluded }))).toEqual(['G/Lava flow.md']);
  });

  it('searches with operators, and only in current text', async () => {
    const { vault } = await vaultWith(backend, {
      'a.md': 'lava #hot',
      'b.md': 'lava 1234',
      'c.md': 'ash #hot',
    });
    expect(await pathsOf(vault.index.search(strict('lava tag:#hot'), all))).toEqual(['a.md']);
    expect(await pathsOf(vault.index.search(strict('/\\d{4}/'), all))).toEqual(['b.md']);
    await commit(vault, write('a.md', 'basalt'), remove('b.md'));
    expect(await vault.index.search('lava', all)).toEqual([]);
  });

  it('finds unlinked mentions in other notes, by path and position', async () => {
    const { vault } = await vaultWith(backend, {
      'Etna.md': 'Etna itself.',
      'F/a.md': 'Etna and etna.',
      'G/b.md': '[[Etna]] or Etna.',
    });
    const etna = await fileAt(vault, 'Etna.md');
    expect(await pageThrough((slice) => vault.index.mentions(etna, slice))).toMatchObject([
      { path: 'F/a.md', offset: 0, text: 'Etna' },
      { path: 'F/a.md', offset: 9, text: 'etna' },
      { path: 'G/b.md', offset: 12 },
    ]);
    expect(await pathsOf(vault.index.mentions(etna, within('G')))).toEqual(['G/b.md']);
    const excluded = { prefixes: [], paths: ['F/a.md'] };
    expect(await pathsOf(vault.index.mentions(etna, { ...all, excluded }))).toEqual(['G/b.md']);
  });
}
