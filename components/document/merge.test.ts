import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyEdits, editsBetween, spanningEdit } from './edits';
import { merge } from './merge';

fc.configureGlobal({ seed: Number(process.env.SEED ?? 1) });

const text = fc
  .array(fc.constantFrom('tea', 'pot', 't', ' ', '\n', '\n\n', '.', '🫖', '🍵'))
  .map((parts) => parts.join(''));

describe('edits', () => {
  it('turn one text into the other', () => {
    fc.assert(
      fc.property(text, text, (before, after) => {
        expect(applyEdits(before, editsBetween(before, after))).toBe(after);
        expect(applyEdits(before, [spanningEdit(before, after)])).toBe(after);
      }),
    );
  });

  it('leave alone what lies between two changes', () => {
    expect(editsBetween('one cup\nsame\ntwo', 'one mug\nsame\ntwo pots')).toEqual([
      { from: 4, to: 7, insert: 'mug' },
      { from: 16, to: 16, insert: ' pots' },
    ]);
  });
});

describe('merge', () => {
  it.each([
    ['different lines', 'a\nb\nc', 'A\nb\nc', 'a\nb\nC', 'A\nb\nC'],
    ['neighbouring lines', 'a\nb\n', 'A\nb\n', 'a\nB\n', 'A\nB\n'],
    ['two ends of a line', 'hot green tea', 'cold green tea', 'hot green milk', 'cold green milk'],
    ['the same change', 'a b', 'a c', 'a c', 'a c'],
    ['typing at the end while a line is appended', 'log', 'log mine', 'log\ntheirs', 'log mine\ntheirs'],
    ['finishing a word while a line is appended', 'lo', 'log', 'lo\ntheirs', 'log\ntheirs'],
    ['two new last lines', 'log\n', 'log\nmine', 'log\ntheirs\n', 'log\ntheirs\nmine'],
    ['a removed line beside an edited one', 'a\nb\nc\n', 'a\nc\n', 'a\nb\nC\n', 'a\nC\n'],
  ])('joins %s', (_, base, mine, theirs, merged) => {
    expect(merge(base, mine, theirs)).toEqual({ mine: merged, theirs: merged, overlaps: [] });
  });

  it.each([
    ['one word', 'the teapot', 'the teacup', 'the seapot'],
    ['an edit inside a removed line', 'a\nb c\nd', 'a\nb x\nd', 'a\nd'],
    ['two insertions within a line', 'a.', 'a mine.', 'a theirs.'],
  ])('does not guess at %s', (_, base, mine, theirs) => {
    expect(merge(base, mine, theirs)).toMatchObject({ mine, theirs, overlaps: [expect.anything()] });
  });

  it('keeps both sides’ other changes whoever wins', () => {
    expect(merge('a\nb\nc', 'A\nmine\nc', 'a\ntheirs\nC')).toEqual({
      mine: 'A\nmine\nC',
      theirs: 'A\ntheirs\nC',
      overlaps: [{ mine: 'mine', theirs: 'theirs' }],
    });
  });

  it('takes the only side that changed', () => {
    fc.assert(
      fc.property(text, text, (base, changed) => {
        const outcome = { mine: changed, theirs: changed, overlaps: [] };
        expect(merge(base, changed, base)).toEqual(outcome);
        expect(merge(base, base, changed)).toEqual(outcome);
      }),
    );
  });

  it('never drops a typed word from my side', () => {
    fc.assert(
      fc.property(text, text, text, (before, after, theirs) => {
        expect(merge(before + after, `${before}TYPED${after}`, theirs).mine).toContain('TYPED');
      }),
      { numRuns: 1000 },
    );
  });
});
