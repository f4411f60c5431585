import { expect, it } from 'vitest';
import { unifiedDiff } from '@/lib/markdown/diff';
import { diffBlocks } from './diff-blocks';

const marked = (words) => words?.map(({ text, isChanged }) => (isChanged ? `[${text}]` : text)).join('');
const shown = (before, after) =>
  diffBlocks(unifiedDiff('a.md', before, after)).map((block) =>
    block.type === 'change' ? [marked(block.before), marked(block.after)] : block.text,
  );

it('marks the words that changed, and takes lines that look like markup as text', () => {
  expect(shown('---\nSteep for two minutes.\n@@ end', '---\nSteep for three minutes.\n@@ end')).toEqual([
    '---',
    ['Steep for [two] minutes.', 'Steep for [three] minutes.'],
    '@@ end',
  ]);
});

it('shows added, removed and unrelated lines whole', () => {
  expect(shown('', '--- a\nb\n')).toEqual([[undefined, '[--- a\nb]']]);
  expect(shown('gone\r\n', '')).toEqual([['[gone]', undefined]]);
  expect(shown('one two\n', 'three four\n')).toEqual([['[one two]', '[three four]']]);
  expect(shown('same', 'same')).toEqual([]);
});
