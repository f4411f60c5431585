import fc from 'fast-check';
import { expect, it } from 'vitest';
import { DEFAULT_FRONTMATTER_LIMITS } from './frontmatter';
import { mergeNote } from './merge-note';
import { readProperties, setProperties } from './properties';

const merge = (base, current, wanted) => mergeNote([base, current, wanted], DEFAULT_FRONTMATTER_LIMITS);

it('merges any changes to different properties, and keeps the body', () => {
  const value = fc.constantFrom(null, 1, 'x', 'two\nlines', ['p'], ['p', 'q'], { deep: ['p'] });
  const values = (...keys) => fc.dictionary(fc.constantFrom(...keys), value, { noNullPrototype: true });
  fc.assert(
    fc.property(values(...'abcd'), values(...'ac'), values(...'bd'), (start, mine, theirs) => {
      const base = setProperties('text\n', start);
      const current = `${setProperties(base, mine)}mine\n`;
      const { text, isClean } = merge(base, current, setProperties(base, theirs));
      const { metadata, bodyOffset } = readProperties(text);
      expect([isClean, metadata, text.slice(bodyOffset)]).toEqual([
        true,
        readProperties(setProperties(current, theirs)).metadata,
        'text\nmine\n',
      ]);
    }),
    { seed: 3, numRuns: 300 },
  );
});

it('merges by line where the frontmatter is not YAML', () => {
  const note = (a, b) => `---\na: ${a}\nmade: {{date}} {{time}}\n---\n${b}\n`;
  expect(merge(note(1, 1), note(1, 2), note(2, 1))).toEqual({ text: note(2, 2), isClean: true });
});

it('ends the last fence before a new body', () => {
  expect(merge('---\na: 1\n---', '---\na: 2\n---', '---\na: 1\n---\ntext').text).toBe('---\na: 2\n---\ntext');
});
