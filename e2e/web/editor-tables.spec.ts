import { expect, test } from './app';

const HEAD = 'Above\n\n|Tea|  Price  |\n|-|--:|\n';
const NOTE = `${HEAD}|Green   |   3 |\n| Black | |\n| Oolong\n\nBelow`;

test('a cell is edited where it is clicked, and other rows keep their bytes', async ({ start }) => {
  const app = await start({ 'A.md': NOTE }, 'A');
  await app.edit();
  const cell = (index: number) => app.editor.getByRole('cell').nth(index);
  await cell(3).click();
  await app.keys('4 or|5');
  await cell(2).click({ position: { x: 3, y: 12 } });
  await app.keys('Strong ');
  await cell(5).click();
  await app.keys('6{Tab}White{Tab}{Mod+b}7');
  await app
    .expectFile('A.md')
    .toBe(`${HEAD}|Green   |   3 |\n| Strong Black | 4 or\\|5 |\n| Oolong | 6 |\n| White | **7** |\n\nBelow`);
  await expect(app.editor).not.toContainText('--');
});

test('arrows, Home, End and Enter move through the cells and out of the table', async ({ start }) => {
  const app = await start({ 'A.md': NOTE }, 'A');
  await app.edit();
  await app.keys('{ArrowDown}{ArrowDown}a{End}{ArrowRight}b{ArrowDown}c{Home}{ArrowLeft}d{Enter}e');
  await app.keys('{Home}{Backspace}{Backspace}{ArrowDown}{ArrowDown}{ArrowDown}{ArrowDown}{End}f');
  await app
    .expectFile('A.md')
    .toBe('Above\n\n|aTea|  bPrice  |\n|-|--:|\n|Greend   |   3 |\n| Blacke | |\n| Oolong\n\nBelowf');
});

test('rows and columns are added, moved, aligned and pasted', async ({ start, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = await start({ 'A.md': '' }, 'A');
  await app.edit();
  await app.command('Insert table');
  await expect(app.editor.getByRole('table')).toBeVisible();
  await app.keys('a{Tab}b{Tab}');
  await page.evaluate(() => navigator.clipboard.writeText('1\t2\t3\r\n4\t5\t6\r\n'));
  await app.keys('{Mod+v}{Alt+ArrowUp}');
  await app.expectFile('A.md').toBe('| a | b |  |\n| --- | --- | --- |\n| 4 | 5 | 6 |\n| 1 | 2 | 3 |');
  for (const [cell, item] of [
    ['6', 'Delete the column'],
    ['5', 'Align the column right'],
    ['5', 'Move the column left'],
    ['1', 'Add a row above'],
  ]) {
    await app.choose(app.editor.getByRole('cell', { name: cell }), 'Table');
    await page.getByRole('menuitem', { name: item }).click();
    await expect(app.editor).toBeFocused();
  }
  await app.keys('7');
  await app.expectFile('A.md').toBe('| b | a |\n| --: | --- |\n| 5 | 4 |\n| 7 |  |\n| 2 | 1 |');
});

for (const index of [3, 5]) {
  test(`an input method composes in empty cell ${index}`, async ({ start, page, context }) => {
    const app = await start({ 'A.md': NOTE }, 'A');
    await app.edit();
    await app.editor.getByRole('cell').nth(index).click();
    const input = await context.newCDPSession(page);
    for (const text of ['t', 'と', 'とう', '東京'])
      await input.send('Input.imeSetComposition', {
        text,
        selectionStart: text.length,
        selectionEnd: text.length,
      });
    await input.send('Input.insertText', { text: '東京' });
    await app.keys(' (a)');
    const rows = index === 3 ? '| Black | 東京 (a) |\n| Oolong' : '| Black | |\n| Oolong | 東京 (a) |';
    await app.expectFile('A.md').toBe(`${HEAD}|Green   |   3 |\n${rows}\n\nBelow`);
  });
}

test('cells that are cut and pasted stay cells', async ({ start, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = await start({ 'A.md': `${HEAD}| 1 | 2 |\n| 3 | 4 |` }, 'A');
  await app.edit();
  const cells = app.editor.getByRole('cell');
  await cells.nth(0).click();
  await app.keys('{Home}');
  await cells.nth(1).click({ modifiers: ['Shift'] });
  await app.keys('{Shift+End}{Mod+x}{ArrowDown}{Enter}{Mod+v}');
  await app.expectFile('A.md').toBe(`${HEAD}|  |  |\n| 3 | 4 |\n| 1 | 2 |`);
});

test('a line break and a pipe in a cell are each one character', async ({ start }) => {
  const app = await start({ 'A.md': `${HEAD}| a\\|b | c |` }, 'A');
  await app.edit();
  await app.editor.getByRole('cell').first().click();
  await app.keys('{Home}{ArrowRight}{ArrowRight}x{End}{Shift+Enter}{Backspace}y');
  await app.expectFile('A.md').toBe(`${HEAD}| a\\|xby | c |`);
});

test('typing over a table leaves nothing of it', async ({ start }) => {
  const app = await start({ 'A.md': '| a |\n| - |\n| 1 |\n\nBelow' }, 'A');
  await app.edit();
  await app.keys('{Mod+a}x');
  await app.expectFile('A.md').toBe('x');
});

for (const [block, text, gap] of [
  ['table', `${HEAD}| 1 | 2 |`, '\n\n'],
  ['code block', '```\ncode\n```', '\n'],
]) {
  test(`a click below a last ${block} types below it`, async ({ start }) => {
    const app = await start({ 'A.md': text }, 'A');
    await app.edit();
    const { height } = await app.editor.boundingBox();
    await app.editor.click({ position: { x: 20, y: height - 100 } });
    await app.keys('x');
    await app.expectFile('A.md').toBe(`${text}${gap}x`);
  });
}
