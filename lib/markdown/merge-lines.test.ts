import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mergeLines } from './merge-lines';

const lines = (text: string) => text.replaceAll('|', '\n');

it.each([
  ['distant lines', 'a|b|c|', 'A|b|c|', 'a|b|C|', 'A|b|C|'],
  ['neighbouring lines', 'a|b|', 'A|b|', 'a|B|', 'A|B|'],
  ['text after what is taken out', 'a|agent|', 'a|agent|mine|', 'a|', 'a|mine|'],
  ['the same, with no last line end', 'a|agent', 'a|agent|mine|', 'a', 'a|mine|'],
  ['a paragraph before what is taken out', 'a||agent|', 'a||mine||agent|', 'a|', 'a||mine|'],
  ['two appends', 'a|', 'a|mine|', 'a|agent|', 'a|mine|agent|'],
  ['a list item and a new section', '- a|', '- a||# Mine|', '- a|- b|', '- a|- b||# Mine|'],
  ['two last paragraphs taken out', 'a||b||c|', 'a||c|', 'a||b|', 'a|'],
  ['the same, from the other side', 'a||b||c|', 'a||b|', 'a||c|', 'a|'],
  ['an append made twice', 'a|', 'a|x|y|', 'a|x|', 'a|x|y|'],
  ['one change made twice', 'a|b|c|', 'a|B|c|d|', 'a|B|c|', 'a|B|c|d|'],
  ['line ends changed meanwhile', 'a|b|', 'a\r|b\r|c\r|', 'A|b|', 'A\r|b\r|c\r|'],
])('merges %s', (_, base, current, wanted, merged) => {
  expect(mergeLines(lines(base), lines(current), lines(wanted))).toEqual({
    text: lines(merged),
    isClean: true,
  });
});

it.each([
  ['one line changed two ways', 'a|b|c|', 'A|mine|c|d|', 'a|theirs|c|', 'a|theirs|c|d|'],
  ['a line changed and taken out', 'a|b|', 'a|b!|', 'a|', 'a|'],
  ['a line added within what is taken out', 'a|b|c|', 'a|b|mine|c|', 'a|', 'a|'],
])('reports %s', (_, base, current, wanted, merged) => {
  expect(mergeLines(lines(base), lines(current), lines(wanted))).toEqual({
    text: lines(merged),
    isClean: false,
  });
});

it('never drops a new line of either side from a clean merge, and is clean where the sides keep apart', () => {
  const edit = fc.constantFrom('keep', 'keep', 'keep', 'change', 'drop', 'add');
  fc.assert(
    fc.property(fc.array(fc.tuple(edit, edit), { maxLength: 12 }), fc.nat(12), (edits, border) => {
      const write = (pick: (pair: string[], index: number) => [string, string]) =>
        edits
          .map((pair, index) => {
            const [act, who] = pick(pair, index);
            return {
              keep: `${index}\n`,
              change: `${who}${index}\n`,
              drop: '',
              add: `${index}\n${who}${index}\n`,
            }[act];
          })
          .join('');
      const base = write(() => ['keep', '']);
      const [current, wanted] = [write(([act]) => [act, 'c']), write(([, act]) => [act, 'w'])];
      const { text, isClean } = mergeLines(base, current, wanted);
      if (isClean)
        expect(text.split('\n')).toEqual(expect.arrayContaining((current + wanted).match(/[cw]\d+/g) ?? []));

      const above = write(([act], index) => [index < border ? act : 'keep', 'c']);
      const below = write(([, act], index) => [index >= border ? act : 'keep', 'w']);
      const both = write(([first, second], index) => (index < border ? [first, 'c'] : [second, 'w']));
      expect(mergeLines(base, above, below)).toEqual({ text: both, isClean: true });
    }),
    { seed: 5, numRuns: 1000 },
  );
});
