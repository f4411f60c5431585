import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { after, Keyboard } from '@/e2e/support/keyboard';

const check = (before, keys, expected) => expect(after(before, keys)).toBe(expected);

describe('a toggle', () => {
  it.each([
    ['‸', 'x {bold}two words{bold} plain', 'x **two words** plain‸'],
    ['‸', '{bold}two {bold}plain', '**two** plain‸'],
    ['‸', '{bold}{italic}a{italic} b{bold}.', '***a* b**.‸'],
    ['‸', 'a {bold}{bold}b', 'a b‸'],
    [
      '‸',
      '{highlight}a b{highlight} {strikethrough}c{strikethrough} {code}d*e{code}!',
      '==a b== ~~c~~ `d*e`!‸',
    ],
    ['‸', '{math}x{math} {comment}y z{comment}.', '$x$ %%y z%%.‸'],
    ['a\n‸\nb', '{strikethrough}x{strikethrough}', 'a\n~~x~~‸\nb'],
    ['a\n‸\nb', '{strikethrough}{Top}', '‸a\n\nb'],
    ['- ‸', '{bold}a{Enter}b', '- **a**\n- b‸'],
    ['a ‸', '{bold}{Enter}', 'a \n‸'],
    ['a t‸ea', '{bold}', 'a **t‸ea**'],
    ['**t‸ea**', '{bold}', 't‸ea'],
    ['__t‸ea__', '{bold}', 't‸ea'],
    ['**t‸ea**', '{italic}', '***t‸ea***'],
    ['***t‸ea***', '{italic}', '**t‸ea**'],
    ['**tea**‸', '{bold}s', '**teas‸**'],
    ['see [[Green t‸ea]]', '{bold}', 'see **[[Green t‸ea]]**'],
    ['```\nco‸de\n```', '{bold}', '```\nco‸de\n```'],
  ])('at %j, with %s', check);

  it.each([
    ['a «tea »b', '{bold}', 'a **«tea** »b'],
    ['a «tea» b', '{bold}{bold}', 'a «tea» b'],
    ['a «tea» b', '{bold}{italic}{undo}', 'a **«tea»** b'],
    ['«**tea**»', '{bold}', '«tea»'],
    ['**one «two» three**', '{bold}', '**one** «two» **three**'],
    ['«a **b** c»', '{bold}', '**«a b c»**'],
    ['«a **b» c**', '{bold}', '**«a b» c**'],
    ['«- [ ] a ^id\n\n## b»', '{bold}', '«- [ ] **a** ^id\n\n## **b»**'],
    ['«- **a**\n- **b**»', '{bold}', '«- a\n- b»'],
    ['| «a | b» |\n| - | - |', '{italic}', '| *«a* | *b»* |\n| - | - |'],
    ['«a ` b»', '{code}', '`` «a ` b» ``'],
    ['«a\nb»', '{comment}', '%%«a\nb»%%'],
    ['«**a** ==b== `c`»', '{clear-formatting}', '«a b c»'],
    ['a‸ b‸', '{bold}', '**a‸** **b‸**'],
    ['‸', '{link}', '[‸]()'],
    ['«tea»', '{link}', '[tea](‸)'],
    ['«https://a.test/b»', '{link}', '[‸](https://a.test/b)'],
  ])('on %j, with %s', check);
});

describe('pairing', () => {
  it.each([...'*_`=~"$%\''])('wraps a selection in %s', (mark) =>
    check('a «tea» b', mark, `a ${mark}«tea»${mark} b`),
  );

  it.each([
    ['a «tea» b', '[[', 'a [[«tea»]] b'],
    ['a «tea» b', '==', 'a ==«tea»== b'],
    ['‸', 'a **b', 'a **b‸**'],
    ['‸', 'a *{Backspace}', 'a ‸'],
    ['‸', '***{Enter}', '***\n‸'],
    ['‸', '```js{Enter}a * b', '```js\na * b‸\n```'],
    ['‸', '```{Enter}a{Enter}```{Enter}b', '```\na\n```\nb‸'],
    ['‸', '````', '````‸\n````'],
    ['> ‸', '```{Enter}a', '> ```\n> a‸\n> ```'],
    ['‸', '[[Brand new{Enter} x', '[[Brand new]] x‸'],
    ['[[Brand‸', '{Enter}', '[[Brand]]‸'],
  ])('at %j, with %s', check);

  it('leaves Markdown that is typed in full as it was typed', () => {
    const piece = fc.constantFrom(
      ...[
        '**a b**',
        '*a*',
        '_a_',
        '__a__',
        '***a***',
        '`a * b`',
        '``a`b``',
        '**a *b* c**',
        '**`a`**',
        '==a==',
        '~~a~~',
      ],
      ...[
        'snake_case_name',
        '2 * 3',
        "don't",
        '"a"',
        '(a)',
        '[a](b_c)',
        '[[a_b|c]]',
        '$a_1$',
        '\\*',
        '5"',
        '(*a*)',
        'a*b',
      ],
    );
    fc.assert(
      fc.property(
        fc.constantFrom('', '* ', '- [ ] ', '> ', '## '),
        fc.array(piece, { minLength: 1, maxLength: 5 }),
        (start, pieces) => {
          const text = start + pieces.join(' ');
          expect(new Keyboard('‸').press(text).marked).toBe(`${text}‸`);
        },
      ),
      { seed: 15, numRuns: 200 },
    );
  });

  it('is off where the vault turns it off', () => {
    const settings = { pair_brackets: false, pair_markdown: false };
    expect(after('‸', '( *', { settings })).toBe('( *‸');
  });
});
