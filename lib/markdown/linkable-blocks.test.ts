import fc from 'fast-check';
import { expect, it } from 'vitest';
import { block, numbered } from '@/e2e/support/real-notes';
import { linkableBlocks } from './linkable-blocks';

it('lists paragraphs, items and whole quotes, with the ids that they have', () => {
  const note = '---\na: 1\n---\n# H\n\nOne ^p\n\n- [ ] two\n\t- three ^i\n\n> four\n> - five\n\n^q';
  expect(linkableBlocks(note).map(({ text, id }) => [text, id])).toEqual([
    ['One', 'p'],
    ['[ ] two', undefined],
    ['three', 'i'],
    ['> four\n> - five', 'q'],
  ]);
});

it('gives any block an id that names it, and changes no other block', () => {
  fc.assert(
    fc.property(
      fc.array(block, { minLength: 1, maxLength: 5 }),
      fc.constantFrom('\n\n', '\n\n# H\n'),
      (parts, between) => {
        const note = numbered('n')(`Top${between}${parts.join(between)}`);
        const before = linkableBlocks(note);
        for (const [index, { id, naming }] of before.entries()) {
          if (id) continue;
          const { from, insert } = naming('fresh');
          const after = linkableBlocks(note.slice(0, from) + insert + note.slice(from));
          expect(after.map((each) => [each.text, each.id])).toEqual(
            before.map((each, at) => [each.text, at === index ? 'fresh' : each.id]),
          );
        }
      },
    ),
    { seed: 15, numRuns: 200 },
  );
});
