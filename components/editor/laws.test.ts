import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Keyboard } from '@/e2e/support/keyboard';
import { block, numbered } from '@/e2e/support/real-notes';
import { parseTree } from '@/lib/markdown/parse-tree';
import { readProperties } from '@/lib/markdown/properties';
import { tableAt } from './tables/read-table';

const RUNS = { seed: Number(process.env.SEED ?? 15), numRuns: Number(process.env.RUNS ?? 300) };
const FRONTMATTER = '---\ntitle: Tea # a comment\ntags:\n  - a\n---\n';

const names = (list: string) => list.split(' ').map((name) => `{${name}}`);
const TYPING = ['a', 'two words', ' ', '東', '[[x]]', '(', '**b**', '`c`'];
const MARKS = names('bold italic strikethrough highlight code link clear-formatting');
const LISTS = names('Enter Enter Shift-Enter Tab Shift-Tab task bullet-list numbered-list undo redo');
const TABLES = names(
  'row-above row-below column-left column-right move-row-up move-row-down move-column-left move-column-right align-center sort-descending',
);
const DELETING = names('Backspace Backspace Delete DeleteWord');
const keysFrom = (...keys: string[]) => fc.array(fc.constantFrom(...keys), { minLength: 1, maxLength: 12 });
const blocks = (prefix: string) =>
  fc.array(block, { maxLength: 3 }).map((some) => numbered(prefix)(some.join('\n\n')));

const PROSE = [
  'Some **bold** text',
  '- a\n\t- b\n\t\t- [ ] c\n- d',
  '1. a\n2. b\n   - c\n3. d',
  '> a\n> - b\n> - c',
];
const TABLE = ['| a | b |\n| - | - |\n| 1 | 2 |\n| 3 |', 'a | b\n--|--\n1 | x\\|y', '|a|\n|-|\n||\n|2|'];

/** The kinds and places of the syntax nodes from an offset on. */
function shapeFrom(text: string, from: number) {
  const nodes = [];
  parseTree(text, FRONTMATTER.length).tree.iterate({
    enter: (node) =>
      void (
        node.from >= from &&
        !node.type.isTop &&
        nodes.push(`${node.name} ${node.from - from} ${node.to - from}`)
      ),
  });
  return nodes;
}

/** Puts the cursor in the target as a click would, presses the keys, and checks that all else stays. */
function pressIn(
  before: string,
  target: string,
  after: string,
  spot: number,
  keys: string[],
  isAllowed = (_: Keyboard, key: string) => Boolean(key),
) {
  const [head, tail] = [`${FRONTMATTER}${before}\n\n# Above\n\n`, `\n\n# Below\n\n${after}`];
  const keyboard = new Keyboard(`${head}‸${target}${tail}`);
  const shape = shapeFrom(keyboard.text, head.length + target.length);
  keyboard.dispatch({
    selection: { anchor: head.length + (spot % (target.length + 1)) },
    userEvent: 'select.pointer',
  });
  for (const key of keys) if (isAllowed(keyboard, key)) keyboard.press(key);
  // Clicking elsewhere ends whatever was being typed.
  keyboard.press('{Top}');
  const { text } = keyboard;
  expect([text.slice(0, head.length), text.slice(-tail.length)]).toEqual([head, tail]);
  expect(shapeFrom(text, text.length - tail.length)).toEqual(shape);
  return keyboard;
}

it('typing, list and formatting keys leave the frontmatter and the other blocks as they were', () => {
  const keys = keysFrom(...TYPING, ...MARKS, ...LISTS, ...names('heading-2 quote table callout code-block'));
  fc.assert(
    fc.property(
      blocks('a'),
      fc.constantFrom(...PROSE),
      blocks('b'),
      fc.nat(),
      keys,
      (...input) => void pressIn(...input),
    ),
    RUNS,
  );
});

it('no key in a table breaks it, or changes another block', () => {
  const keys = keysFrom(
    ...TYPING,
    '|',
    '\\',
    '# ',
    '- ',
    ...MARKS,
    ...LISTS,
    ...TABLES,
    ...DELETING,
    '{Left}',
    '{Right}',
  );
  const isInTable = ({ state }: Keyboard) => tableAt(state, state.selection.main.head) !== undefined;
  fc.assert(
    fc.property(
      blocks('a'),
      fc.constantFrom(...TABLE),
      blocks('b'),
      fc.nat(),
      keys,
      (before, table, after, spot, pressed) => {
        const { state, text } = pressIn(before, table, after, spot, pressed, isInTable);
        const [from, to] = [text.indexOf('# Above\n\n') + 9, text.indexOf('\n\n# Below')];
        const found = tableAt(state, from);
        expect([found.from, text.slice(found.to, to).trim()]).toEqual([from, '']);
        expect(found.rows.filter(({ cells }) => cells.length > found.dashes.cells.length)).toEqual([]);
      },
    ),
    RUNS,
  );
});

it('no key at all in the body changes the frontmatter', () => {
  const keys = keysFrom(
    ...TYPING,
    '---',
    '```',
    ...MARKS,
    ...LISTS,
    ...DELETING,
    ...names('Top Left SelectAll move-up quote rule table footnote heading-1 comment'),
  );
  fc.assert(
    fc.property(fc.oneof(fc.constant(undefined), blocks('a')), keys, (body, pressed) => {
      const start = body === undefined ? `${FRONTMATTER.trimEnd()}‸` : `${FRONTMATTER}‸${body}`;
      const { text } = new Keyboard(start).press(pressed.join(''));
      expect(`${text}\n`.slice(0, FRONTMATTER.length)).toBe(FRONTMATTER);
      expect(readProperties(text).metadata).toEqual({ title: 'Tea', tags: ['a'] });
    }),
    RUNS,
  );
});
