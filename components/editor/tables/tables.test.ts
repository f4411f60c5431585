import { describe, expect, it } from 'vitest';
import { after, Keyboard } from '@/e2e/support/keyboard';
import { copyCells, pasteCopiedCells } from './copy-cells';
import { fillCells } from './fill-cells';
import { readCells } from './paste-cells';

/** Uneven on purpose, since rows that are not edited must keep their bytes. */
const HEAD = '|a|  b  |\n|-|:-:|\n';
const check = (before, keys, expected) => expect(after(HEAD + before, keys)).toBe(HEAD + expected);

describe('in a cell', () => {
  it.each([
    ['| 1‸ | 2 |', '{Tab}', '| 1 | «2» |'],
    ['| 1 | 2‸ |', '{Tab}3{Tab}4', '| 1 | 2 |\n| 3 | 4‸ |'],
    ['| 1 | 2 |\n| ‸ |  |', '{Shift-Tab}', '| 1 | «2» |\n|  |  |'],
    ['| 1‸ |', '{Tab}two words', '| 1 | two words‸ |'],
    ['| 1 | 2‸ |\n| 3 | 4 |', '{Enter}', '| 1 | 2 |\n| 3 | 4‸ |'],
    ['| 1 | 2‸ |', '{Enter}x{Enter}{Enter}y', '| 1 | 2 |\n|  | x |\n\ny‸'],
    ['| 1‸ | 2 |', '{Shift-Enter}x', '| 1<br>x‸ | 2 |'],
    ['| 1‸ | 2 |', '|x', '| 1\\|x‸ | 2 |'],
    ['| 1‸ | 2 |', '\\|x', '| 1\\|x‸ | 2 |'],
    ['| 1‸ | 2 |', '|{Backspace}', '| 1‸ | 2 |'],
    ['| ‸ | 2 |', '[[a|b]]', '| [[a\\|b]]‸ | 2 |'],
    ['|1‸|2|', '\\', '|1\\‸ |2|'],
    ['| | ‸|', 'x', '| | x‸ |'],
    ['| 1 | ‸2 |', '{Backspace}', '| 1‸ | 2 |'],
    ['| 1‸ | 2 |', '{Delete}', '| 1 | ‸2 |'],
    ['| 1‸  | 2 |', '{Right}', '| 1  | ‸2 |'],
    ['| 1 | 2 |\n| ‸3 | 4 |', '{Left}', '| 1 | 2‸ |\n| 3 | 4 |'],
    ['| 1 | 2‸ |', '{Right}x', '| 1 | 2 |\n\nx‸'],
    ['| 1 | 2 |\n| ‸ |  |', '{Backspace}', '| 1‸ | 2 |'],
    ['| 1«1 | 2 |\n| 3 | 4»4 |', '{Backspace}', '| 1‸ |  |\n|  | 4 |'],
    ['1‸ | 2', '{Backspace}', '| ‸ | 2'],
    ['| 1 | 2 |\n\n‸text', '{Backspace}{Backspace}', '| 1 | 2‸ |\n\ntext'],
    ['| 1 | 2 |\n‸', '| 3{Tab}4', '| 1 | 2 |\n| 3 | 4‸ |'],
  ])('at %j, with %s', check);

  it('puts pasted lines and pipes in one cell', () =>
    expect(new Keyboard(`${HEAD}| ‸ | 2 |`).paste('x|y\nz').marked).toBe(`${HEAD}| x\\|y<br>z‸ | 2 |`));

  it('keeps the text below out of a row that is pasted on the line between', () =>
    expect(new Keyboard(`${HEAD}| 1 | 2 |\n‸\ntext`).paste('| 3 | 4 |').text).toBe(
      `${HEAD}| 1 | 2 |\n| 3 | 4 |\n\ntext`,
    ));

  it('works in a quote', () =>
    expect(after('> | a |\n> | - |\n> | 1‸ |', '{Tab}2')).toBe('> | a |\n> | - |\n> | 1 |\n> | 2‸ |'));
});

it.each([true, false])('takes a table that is typed by hand as typed (live preview: %s)', (isLive) => {
  const table = '| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |';
  expect(after('‸', table.replaceAll('\n', '{Enter}'), { isLive })).toBe(`${table}‸`);
});

it.each([
  ['row-above', '|a|b|\n|-|-|\n|10|x|\n|  |  |\n|9|y|'],
  ['row-below', '|a|b|\n|-|-|\n|10|x|\n|9|y|\n|  |  |'],
  ['column-left', '|  |a|b|\n| --- |-|-|\n|  |10|x|\n|  |9|y|'],
  ['column-right', '|a|  |b|\n|-| --- |-|\n|10|  |x|\n|9|  |y|'],
  ['move-up', '|a|b|\n|-|-|\n|9|y|\n|10|x|'],
  ['move-column-right', '|b|a|\n|-|-|\n|x|10|\n|y|9|'],
  ['align-right', '|a|b|\n|--:|-|\n|10|x|\n|9|y|'],
  ['sort-ascending', '|a|b|\n|-|-|\n|9|y|\n|10|x|'],
  ['delete-row', '|a|b|\n|-|-|\n|10|x|'],
  ['delete-column', '|b|\n|-|\n|x|\n|y|'],
  ['delete-table', ''],
])('%s changes the table, and undoes in one step', (command, expected) => {
  const keyboard = new Keyboard('|a|b|\n|-|-|\n|10|x|\n|9‸|y|');
  expect(keyboard.press(`{${command}}`).text).toBe(expected);
  expect(keyboard.press('{undo}').marked).toBe('|a|b|\n|-|-|\n|10|x|\n|9‸|y|');
});

it('fills cells from a spreadsheet, and grows to hold them', () => {
  const keyboard = new Keyboard('|a|b|\n|-|-|\n|1|2‸|');
  fillCells(readCells('x|y\t"two\r\nlines"\r\n"a ""b"""\t"quoted"\r\n'))(keyboard);
  expect(keyboard.text).toBe('|a|b|  |\n|-|-| --- |\n|1| x\\|y | two<br>lines |\n|  | a "b" | "quoted" |');
});

it('fills selected cells from the first of them', () => {
  const keyboard = new Keyboard(`${HEAD}| «1 | 2 |\n| 3 | 4» |`);
  fillCells(readCells('5\t6\n7\t8'))(keyboard);
  expect(keyboard.text).toBe(`${HEAD}| 5 | 6 |\n| 7 | 8 |`);
});

describe('cells that are copied', () => {
  function copy({ state }: Keyboard): string {
    return copyCells(state.sliceDoc(state.selection.main.from, state.selection.main.to), state);
  }

  it.each([
    '| «1 | 2 |\n| 3 | 4» |',
    '| 1 | «2 |\n| 3» | 4 |',
    '| 1«1 | 2 |\n| 3 | 4»4 |',
    '| 1«1 | a\\|b<br>c» |',
    '| «1 | 2»2 |',
  ])('go back where they were cut from, in %j', (rows) => {
    const keyboard = new Keyboard(HEAD + rows);
    const [before, text] = [keyboard.text, copy(keyboard)];
    expect(keyboard.press('{Backspace}').text).not.toBe(before);
    pasteCopiedCells(text)(keyboard);
    expect(keyboard.text).toBe(before);
  });

  it('fill another table', () => {
    const text = copy(new Keyboard(`${HEAD}| «1 | 2» |`));
    const other = new Keyboard('> | x |\n> | - |\n> | y‸ |');
    pasteCopiedCells(text)(other);
    expect(other.text).toBe('> | x |  |\n> | - | --- |\n> | 1 | 2 |');
  });

  it('have their outer pipes if they are whole rows', () =>
    expect(copy(new Keyboard('| «a | b |\n| - | - |\n| 1 | 2» |'))).toBe('| a | b |\n| - | - |\n| 1 | 2 |'));
});
