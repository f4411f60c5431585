import { expect, it } from 'vitest';
import { readableSentence } from './sentence';

it('shows labels, and marks the links to the target', () => {
  const { text, spans } = readableSentence(
    '- **Have** [[Green tea|a cup]], [[Scone]] or [more](Green%20tea#Hot).',
    (target) => target === 'Green tea',
  );
  expect(text).toBe('Have a cup, Scone or more.');
  expect(spans.map(({ from, to }) => text.slice(from, to))).toEqual(['a cup', 'more']);
});
