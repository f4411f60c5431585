import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from './app';

const YAML = '---\ntags:\n  - tea # kept\n---\n';

test('marks are entered, left, paired and wrapped', async ({ start }) => {
  const app = await start({ 'A.md': '' }, 'A');
  await app.edit();
  await app.keys('x {Mod+b}two words{Mod+b} plain{Enter}**typed** `code` (a "b") last');
  await app.keys('{Mod+Shift+ArrowLeft}=={End} [[Brand new{Enter} gone{Mod+i}{Mod+z}');
  await app
    .expectFile('A.md')
    .toBe('x **two words** plain\n**typed** `code` (a "b") ==last== [[Brand new]] gone');
});

test('the body cannot break the frontmatter', async ({ start }) => {
  const app = await start({ 'A.md': `${YAML}# Welcome`, 'Bare.md': YAML.trimEnd() }, 'A');
  await app.edit();
  await app.keys('{Backspace}{Mod+Backspace}{End}{Mod+Home}one{Enter}');
  await app.expectFile('A.md').toBe(`${YAML}one\n# Welcome`);
  await app.keys('{Mod+a}two');
  await app.expectFile('A.md').toBe(`${YAML}two`);
  await app.row('Bare').click();
  await expect(app.editor).not.toContainText('two');
  await app.keys('{Alt+l}three');
  await app.expectFile('Bare.md').toBe(`${YAML}- [ ] three`);
});

test('lists nest, count and move, by the vault’s indent', async ({ start }) => {
  const app = await start({ 'A.md': '', '.obsidian/app.json': '{"useTab":false,"tabSize":4}' }, 'A');
  await app.edit();
  await app.keys('1. Buy{Enter}Cook{Enter}{Tab}Chop{Shift+Enter}finely{Enter}{Enter}Eat');
  await app.expectFile('A.md').toBe('1. Buy\n2. Cook\n    1. Chop\n       finely\n3. Eat');
  await app.keys('{Mod+Home}{ArrowDown}{Alt+ArrowUp}{Mod+End}{Enter}{Enter}- [ ] b{Home}a{Home}{Backspace}');
  await app.expectFile('A.md').toBe('1. Cook\n    1. Chop\n       finely\n2. Buy\n3. Eat\n\n- ab');
});

test('headings and lists fold, and keep what they hide', async ({ start }) => {
  const app = await start({ 'A.md': '# One\n\n- a\n\t- child\n\n# Two\n\nRest' }, 'A');
  await app.edit();
  await app.editor.getByRole('button', { name: 'Fold' }).last().click();
  await expect(app.editor).not.toContainText('Rest');
  await app.keys('{ArrowDown}{ArrowDown}{End}{Mod+.}');
  await expect(app.editor).not.toContainText('child');
  await app.keys('{Enter}b');
  await app.expectFile('A.md').toBe('# One\n\n- a\n\t- child\n- b\n\n# Two\n\nRest');
  await app.command('Fold all');
  await expect(app.editor).toHaveText(/^#? ?One…Two…$/);
  await app.command('Unfold all');
  await expect(app.editor).toContainText('Rest');
});

test('formatting is in the palette, the context menu and the slash menu', async ({ start, page }) => {
  const app = await start({ 'A.md': 'one two' }, 'A');
  await app.edit();
  await app.command('highlight');
  await app.expectFile('A.md').toBe('==one== two');
  await app.keys('{End}{Mod+Shift+ArrowLeft}{ContextMenu}');
  await page.getByRole('menuitem', { name: 'Format' }).click();
  await page.getByRole('menuitem', { name: 'Toggle strikethrough' }).click();
  await app.expectFile('A.md').toBe('==one== ~~two~~');
  await app.keys('{End} and/or /usr{Enter}/h2');
  await expect(page.locator('.cm-tooltip-autocomplete:not([class*=disabled])')).toHaveText('Heading 2');
  await page.getByRole('option').click();
  await app.keys('Next');
  await app.expectFile('A.md').toBe('==one== ~~two~~ and/or /usr\n## Next');
});

test('several cursors type at once', async ({ start, page }) => {
  const app = await start({ 'A.md': 'one\ntwo\nthree' }, 'A');
  await app.edit();
  await app.keys('{End}');
  await app.editor
    .locator('.cm-line')
    .last()
    .click({ modifiers: ['Alt'] });
  await expect(page.locator('.cm-cursor')).toHaveCount(2);
  await app.keys('!{Mod+Home}{Mod+Alt+ArrowDown}- {Escape}x');
  await app.expectFile('A.md').toMatch(/^- x?one!\n- x?two\nthree!$/);
});

test('fences hide, footnotes render, and a click in a callout lands where it fell', async ({
  start,
  page,
}) => {
  const text =
    'Tea[^1]\n\n```js\nlet a\n```\n\n> [!tip] Title\n> First **line**\n> Second line\n\n[^1]: A leaf';
  const app = await start({ 'A.md': `Top\n\n${text}` }, 'A');
  await app.edit();
  await expect(app.editor).not.toContainText(/```|\[\^/);
  await app.editor.locator('.tok-keyword', { hasText: 'let' }).click();
  await expect(app.editor).toContainText('```js');
  await app.editor.locator('sup').first().hover();
  await expect(page.locator('.cm-tooltip-hover')).toHaveText('A leaf');
  await app.editor.locator('sup').first().click();
  await app.keys('.');
  const paragraph = app.editor.getByText('Second line');
  const { width, height } = await paragraph.boundingBox();
  await paragraph.click({ position: { x: width - 5, y: height - 8 } });
  await app.keys('!');
  await app.expectFile('A.md').toBe(`Top\n\n${text.replace('Second line', 'Second line!')}.`);
});

test('opening a note to edit puts the keys in it, on a line of their own', async ({ start, page }) => {
  await page.clock.setSystemTime(new Date(2031, 3, 9));
  const app = await start({ 'A.md': 'A', 'B.md': `${YAML}# B`, '2031-04-09.md': '# Day' }, 'A');
  await app.edit();
  // The note arrives only after the keys were pressed.
  let release;
  const typed = new Promise((resolve) => (release = resolve));
  await page.route('**/api/notes/B*', (route) => typed.then(() => route.continue()));
  await app.row('B').click();
  await app.keys('{Delete}early');
  release();
  await expect(app.editor).toBeFocused();
  await app.keys(' late');
  await app.expectFile('B.md').toBe(`${YAML}early late\n\n# B`);

  await app.keys('{Mod+e}{Alt+j}Woke up');
  await app.expectFile('2031-04-09.md').toBe('# Day\n\nWoke up');
  await app.row('A').click();
  await expect(app.editor).toHaveText('A');
  await app.keys('{End}!');
  await app.expectFile('A.md').toBe('A!');
});

test('the default mode, hotkeys and Vim keys are settings, and words are counted', async ({
  start,
  page,
}) => {
  const app = await start({ 'A.md': `${YAML}It’s 3.5 cups 東京\nsecond`, 'B.md': 'abc' });
  await app.button('Settings').click();
  await page.getByLabel('Default mode').selectOption('Source');
  await page.getByRole('switch', { name: 'Vim key bindings' }).click();
  await page.getByLabel('Filter commands').fill('highlight');
  await app.button('Add a hotkey for Toggle highlight').click();
  await app.keys('{Mod+b}');
  await expect(page.getByText('That hotkey no longer runs “Toggle bold”.')).toBeVisible();

  await page.reload();
  await app.row('A').click();
  await expect(app.button('Source')).toHaveAttribute('aria-pressed', 'true');
  await expect(page.getByRole('status', { name: 'Word count' })).toHaveText('6 words · 23 characters');
  await expect(page.locator('.cm-vimMode')).toBeVisible();
  await expect(app.editor).toHaveCSS('font-variant-ligatures', 'none');
  await app.keys('ddA{Mod+b}{Escape}');
  await app.expectFile('A.md').toBe(`${YAML}==second==`);
  await app.row('B').click();
  await expect(app.editor).toHaveText('abc');
  await app.keys('lx');
  await app.expectFile('B.md').toBe('ac');
});

test.describe('on a phone', () => {
  test.use({ viewport: { width: 390, height: 500 }, hasTouch: true, isMobile: true });

  test('a toolbar stands in for the missing keys', async ({ start, page }) => {
    const app = await start({ 'A.md': '- a' }, 'A');
    await app.edit();
    const tap = (name: string) => page.getByRole('toolbar').getByRole('button', { name, exact: true }).tap();
    await app.keys('{End}{Enter}b');
    for (const name of ['Indent', 'Toggle task checkbox', 'Toggle bold', 'Undo', 'Insert tag'])
      await tap(name);
    await app.keys('t ');
    await tap('Insert link to a note');
    await app.keys('C]] ');
    const choosing = page.waitForEvent('filechooser');
    await tap('Attach a file');
    await (await choosing).setFiles({ name: 'a.txt', mimeType: 'text/plain', buffer: Buffer.from('a') });
    await app.expectFile('A.md').toBe('- a\n\t- [ ] b #t [[C]] [[a.txt]]');
    await expect(app.editor).toBeFocused();
    await expect(page.getByRole('toolbar')).toBeInViewport({ ratio: 1 });

    await (await app.user.agent()).call('edit_note', { path: 'A', operation: 'prepend', text: 'New' });
    const { y, height } = await app.button('Undo change').boundingBox();
    expect(y + height).toBeLessThanOrEqual((await page.getByRole('toolbar').boundingBox()).y);
  });
});

test('nothing is typed into a fold unseen', async ({ start }) => {
  const app = await start({ 'A.md': '# One\nhidden\n# Two' }, 'A');
  await app.edit();
  await app.keys('{End}{Mod+.}{Home}{End}x');
  await app.expectFile('A.md').toBe('# Onex\nhidden\n# Two');
  await expect(app.editor).not.toContainText('hidden');
  await app.editor.locator('.cm-line').first().click();
  await app.keys('y');
  await expect(app.editor).toContainText('hiddeny');
});

test('the cursor keeps its place in a line that is changed from outside', async ({ start }) => {
  const app = await start({ 'A.md': 'one two three' }, 'A');
  await app.edit();
  await app.keys('{End}{Mod+ArrowLeft}');
  await writeFile(join(app.user.folder, 'A.md'), 'zero one two three four');
  await expect(app.editor).toContainText('four');
  await app.keys('x ');
  await app.expectFile('A.md').toBe('zero one two x three four');
});

test('to Vim a note starts below its properties', async ({ start, page }) => {
  const app = await start({ 'A.md': `${YAML}green tea` });
  await app.button('Settings').click();
  await page.getByRole('switch', { name: 'Vim key bindings' }).click();
  await app.open('A');
  await app.edit();
  await expect(page.locator('.cm-vimMode')).toBeVisible();
  await app.keys('Otop{Escape}:%s/tea/cup/g{Enter}');
  await app.expectFile('A.md').toBe(`${YAML}top\ngreen cup`);
});
