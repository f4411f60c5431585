import { applyPatch } from 'diff';
import { expect, it } from 'vitest';
import { unifiedDiff } from './diff';

it('shows a change in its context, and nothing for no change', () => {
  expect(unifiedDiff('a.md', 'a\nb\n', 'a\nc\n')).toBe(
    '--- a/a.md\n+++ b/a.md\n@@ -1,2 +1,2 @@\n a\n-b\n+c\n',
  );
  expect(unifiedDiff('a.md', 'a', 'a')).toBe('');
});

const lines = (word) => Array.from({ length: 3000 }, (_, index) => `${word} ${index}`).join('\n');

it.each([
  ['a new note', '', 'a\n'],
  ['a deleted note', 'a', ''],
  ['unrelated texts', lines('old'), lines('new')],
  [
    'a rewritten middle',
    `${lines('a')}\n${lines('old')}\n${lines('z')}`,
    `${lines('a')}\n${lines('new')}\n${lines('z')}`,
  ],
])('gives a patch that applies for %s', (_, before, after) => {
  expect(applyPatch(before, unifiedDiff('a.md', before, after))).toBe(after);
});
