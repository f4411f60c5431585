import { describe, expect, it } from 'vitest';
import { moveFor, rowStartingWith } from './navigation';
import { createListing, flatten, pathsMatching } from './rows';

const tree = {
  files: ['b.md', 'Z/Day 10.md', 'Z/day 9.md', 'Z/Deep/Purée.md', 'A.png'].map((path) => ({ path })),
  folders: ['Empty'],
};
const rows = flatten(createListing(tree), (folder) => folder === 'Z');

describe('rows', () => {
  it('put folders first and numbers in order', () => {
    expect(rows.map(({ name, level }) => `${level} ${name}`)).toEqual([
      '1 Empty',
      '1 Z',
      '2 Deep',
      '2 day 9',
      '2 Day 10',
      '1 A.png',
      '1 b',
    ]);
    expect(rows[3]).toMatchObject({ position: 2, siblings: 3 });
  });

  it('are filtered by every word, whatever the case or normal form', () => {
    expect([...pathsMatching(tree, 'PURE\u0301 deep')]).toEqual(['Z', 'Z/Deep', 'Z/Deep/Purée.md']);
    expect(pathsMatching(tree, 'day png').size).toBe(0);
  });
});

describe('keys', () => {
  it.each([
    ['ArrowUp', 0, { to: 0 }],
    ['PageDown', 0, { to: 6 }],
    ['ArrowRight', 0, { open: true }],
    ['ArrowRight', 1, { to: 2 }],
    ['ArrowRight', 3, { to: 3 }],
    ['ArrowLeft', 1, { open: false }],
    ['ArrowLeft', 4, { to: 1 }],
    ['x', 0, undefined],
  ])('%s on row %i', (key, index, move) => expect(moveFor(key, rows, index)).toEqual(move));

  it('find a row by its first letters, wrapping around', () => {
    expect(rowStartingWith('d', rows, 4)).toBe(2);
    expect(rowStartingWith('da', rows, 3)).toBe(3);
    expect(rowStartingWith('q', rows, 3)).toBe(3);
  });
});
