import { expect, it } from 'vitest';
import { findFiles } from './find-files';

const TREE = {
  files: [
    { path: 'Attic/Old plan.md', aliases: ['Scheme'], excluded: true },
    { path: 'Plan.md' },
    { path: 'Slovenská.md' },
  ],
  folders: ['Attic'],
};

it.each([
  ['', ['Plan.md', 'Slovenská.md']],
  ['plan', ['Plan.md']],
  ['Scheme', []],
  ['Attic', []],
  ['attic/old plan', ['Attic/Old plan.md']],
  ['Slovenska', ['Slovenská.md']],
])('offers an excluded file only for its full path: %j', (query, paths) =>
  expect(findFiles(TREE, query, 10).map(({ path }) => path)).toEqual(paths),
);
