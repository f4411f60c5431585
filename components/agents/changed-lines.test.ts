import { expect, it } from 'vitest';
import { changedLines } from './changed-lines';

it.each([
  ['a changed line', 'a b c', 'a B c', 'a B c', [1], []],
  ['lines below what was typed since', 'a c', 'a b c', 'x y a b c', [3], []],
  ['no line that was rewritten since', 'a b c', 'a B C', 'a mine C', [2], []],
  ['a removal', 'a b c', 'a c', 'a c', [], [1]],
  ['a removal at the start', 'a b', 'b', 'b', [], [0]],
  ['a removal at the end', 'a b', 'a', 'a', [], [1]],
])('finds %s', (_, before, after, now, lines, gaps) => {
  const text = (words: string): string => words.replaceAll(' ', '\n');
  expect(changedLines(text(before), text(after), text(now))).toEqual({ lines, gaps });
});
