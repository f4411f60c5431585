import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { embeddedText, findSection, outlineOf } from './sections';

const NOTE = `---
# not a heading
a: 1
---
# Trip
## Bags
two
### Small
one
## Log
first
# C# at *home*?
## Log
second
> ## Quoted
> inside

after
`;
const section = (text, name) => {
  const { from, to } = findSection(text, name);
  return text.slice(from, to);
};

describe('headings', () => {
  it.each([
    ['Bags', '## Bags\ntwo\n### Small\none\n'],
    ['## Bags', '## Bags\ntwo\n### Small\none\n'],
    ['Trip#Small', '### Small\none\n'],
    ['trip#log', '## Log\nfirst\n'],
    ['Log[1]', '## Log\nfirst\n'],
    ['C# at *home*?#Log', '## Log\nsecond\n> ## Quoted\n> inside\n\nafter\n'],
    ['c-at-home#Quoted', '> ## Quoted\n> inside\n'],
  ])('finds %s', (name, expected) => expect(section(NOTE, name)).toBe(expected));

  it('names both of a repeated heading, and how to pick one', () => {
    expect(() => findSection(NOTE, 'Log')).toThrow('"Trip#Log" (line 10), "C# at *home*?#Log" (line 13)');
    expect(() => findSection('## Log\n## Log', 'Log')).toThrow(
      expect.objectContaining({ code: 'invalid_input', details: { candidates: ['Log[1]', 'Log[2]'] } }),
    );
  });

  it('lists what there is when nothing matches', () => {
    expect(() => findSection(NOTE, 'not a heading')).toThrow(/It has "Trip", "Bags"/);
    expect(() => findSection('a ^one', '^two')).toThrow(/It has "\^one"/);
  });

  it('gives every heading of an outline a name that finds it alone', () => {
    const heading = fc.tuple(
      fc.constantFrom('# ', '## ', '### ', '> ## '),
      fc.constantFrom('A', 'a', 'B', 'A#B', 'A[2]', '^x', '', '?'),
    );
    fc.assert(
      fc.property(fc.array(heading, { maxLength: 8 }), (headings) => {
        const lines = headings.map((parts) => `${parts.join('')}\n`);
        const text = lines.join('');
        const starts = outlineOf(text).map((entry) => findSection(text, entry.section).from);
        expect(starts).toEqual(lines.map((_, index) => lines.slice(0, index).join('').length));
      }),
      { seed: 7, numRuns: 500 },
    );
  });
});

describe('embeddedText', () => {
  it.each([
    ['x\n\none\ntwo ^id\n\ny', 'one\ntwo ^id'],
    ['- a\n    - b ^ID\n        - c\n- d', '- b ^ID\n    - c'],
    ['x\n\n- a\n- b\n\n^id\n\ny', '- a\n- b\n\n^id'],
    ['> a\n>\n> b\n^id\n\ny', '> a\n>\n> b\n^id'],
    ['|a|\n|-|\n|1|\n^id\n\ny', '|a|\n|-|\n|1|\n^id'],
    ['`code ^id`', undefined],
  ])('finds the block in %j', (text, expected) => expect(embeddedText(text, '^id')).toBe(expected));

  it('takes the first of several headings, and the body for no anchor', () => {
    expect(embeddedText(NOTE, 'Log')).toBe('## Log\nfirst\n');
    expect(embeddedText('---\na: 1\n---\nBody', '')).toBe('Body');
  });
});
