import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { expect, FAILED_REQUEST, PIXEL, test } from './app';

const VAULT = {
  'Drinks/Tea 10.md': 'Ten.',
  'Drinks/Tea 2.md': 'Two.',
  'Drinks/apple juice.md': 'Juice.',
  'Food/Scone.md': 'With [[Tea 2]].',
  'Menu.md': 'See [[Drinks/Tea 2]].',
};

test('a large folder is virtualized, filtered and revealed', async ({ start, page }) => {
  const many = Object.fromEntries(Array.from({ length: 600 }, (_, n) => [`Many/Note ${n}.md`, `Text ${n}`]));
  const app = await start(many, 'Many/Note 450');
  await expect(app.row('Note 450')).toBeInViewport();
  await expect(app.row('Note 450')).toHaveAttribute('aria-selected', 'true');
  await expect(app.row('Note 450')).toHaveAttribute('aria-posinset', '451');
  expect(await page.getByRole('treeitem').count()).toBeLessThan(80);

  await page.getByLabel('Filter files').fill('599 note');
  await expect(page.getByRole('treeitem')).toHaveText(['Many', 'Note 599']);
  await page.keyboard.press('Alt+r');
  await expect(app.row('Note 450')).toBeInViewport();
  await expect(app.tree).toBeFocused();
});

test('the keyboard walks a naturally sorted tree', async ({ start, page }) => {
  const app = await start(VAULT);
  const current = () =>
    app.tree.evaluate(
      (tree) => document.getElementById(tree.getAttribute('aria-activedescendant') ?? '')?.textContent,
    );
  await app.tree.press('ArrowRight');
  await expect(app.row('Drinks')).toHaveAttribute('aria-expanded', 'true');
  await expect(page.getByRole('treeitem')).toHaveText([
    'Drinks',
    'apple juice',
    'Tea 2',
    'Tea 10',
    'Food',
    'Menu',
  ]);

  for (const [key, name] of [
    ['End', 'Menu'],
    ['Home', 'Drinks'],
    ['ArrowRight', 'apple juice'],
    ['ArrowLeft', 'Drinks'],
    ['t', 'Tea 2'],
    ['ArrowDown', 'Tea 10'],
  ]) {
    await page.keyboard.press(key);
    await expect.poll(current).toBe(name);
  }
  await page.keyboard.press('Enter');
  await expect(app.note).toContainText('Ten.');
  await page.keyboard.press('Shift+F10');
  await page.getByRole('menuitem', { name: 'Move to…' }).press('Enter');
  await page.getByRole('combobox').fill('food');
  await page.keyboard.press('Enter');
  await app.expectFile('Food/Tea 10.md').toBe('Ten.');
  await expect(page).toHaveURL('/notes/Food/Tea%2010.md');
});

test('notes and folders are created and renamed', async ({ start, page }) => {
  const app = await start(VAULT);
  const name = page.getByRole('textbox', { name: 'Name', exact: true });
  await app.button('New folder').click();
  await name.fill('Ideas');
  await name.press('Enter');
  await app.choose(app.row('Ideas'), 'New note');
  await name.fill('First');
  await name.press('Enter');
  await page.keyboard.type('Typed at once.');
  await app.expectFile('Ideas/First.md').toBe('Typed at once.');
  await app.expectFile('Ideas/Untitled.md').toBeUndefined();

  await app.row('Drinks').click();
  await page.keyboard.press('F2');
  await name.fill('Cups');
  await name.press('Enter');
  await expect(app.row('Cups')).toHaveAttribute('aria-expanded', 'true');
  await app.expectFile('Cups/Tea 2.md').toBe('Two.');
  await app.expectFile('Menu.md').not.toContain('Drinks');
});

test('a name that other devices cannot hold is warned of, on creating and on renaming', async ({
  start,
  page,
}) => {
  const app = await start({ 'Menu.md': 'See [[Why?]].' }, 'Menu');
  await app.note.getByRole('link', { name: 'Why?' }).click();
  await app.button('Create note').click();
  await expect(page.getByText('The name "Why?.md" has one of')).toBeVisible();
  await expect(app.editor).toBeFocused();

  await page.keyboard.press('F2');
  await page.getByRole('textbox', { name: 'Name', exact: true }).fill('aux');
  await page.keyboard.press('Enter');
  await expect(page.getByText('The name "aux.md" is the name of a device')).toBeVisible();
  await app.expectFile('aux.md').toBe('');
});

test('what is typed while a note is being renamed is saved under its new name', async ({ start, page }) => {
  const app = await start(VAULT, 'Menu');
  await app.edit();
  let answer = () => {};
  const answering = new Promise<void>((resolve) => (answer = resolve));
  await page.route('**/api/move', async (route) => {
    const response = await route.fetch();
    await answering;
    await route.fulfill({ response });
  });
  const saves: string[] = [];
  page.on('request', (request) => request.method() === 'PUT' && saves.push(request.url()));
  await page.keyboard.press('F2');
  await page.getByRole('textbox', { name: 'Name', exact: true }).fill('Card');
  await page.keyboard.press('Enter');
  await app.expectFile('Card.md').toContain('See');
  await app.typeAtEnd('!');
  await page.keyboard.press('ControlOrMeta+s');
  expect(saves).toEqual([]);
  answer();
  await app.expectFile('Card.md').toBe('See [[Drinks/Tea 2]].!');
});

test('a name that is taken is refused, and nothing changes', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(FAILED_REQUEST);
  const app = await start(VAULT, 'Drinks/Tea 2');
  await app.choose(app.row('Tea 2'), 'Rename');
  await page.getByRole('textbox', { name: 'Name', exact: true }).fill('Tea 10');
  await page.keyboard.press('Enter');
  await expect(page.getByRole('region', { name: 'Notifications' })).toContainText('Tea 10');
  await app.expectFile('Drinks/Tea 10.md').toBe('Ten.');
  await expect(app.note).toContainText('Two.');
});

test('dragging moves notes and folders', async ({ start }) => {
  const app = await start(VAULT);
  await app.row('Menu').dragTo(app.row('Food'));
  await app.expectFile('Food/Menu.md').toContain('See');
  await expect(app.row('Menu')).toHaveAttribute('aria-level', '2');
  await app.row('Food').dragTo(app.row('Drinks'));
  await app.expectFile('Drinks/Food/Scone.md').toBe('With [[Tea 2]].');
});

test('deleting a note or a folder can be undone', async ({ start, page }) => {
  const app = await start({ ...VAULT, 'Drinks/cup.png': PIXEL }, 'Menu');
  await app.tree.press('Delete');
  await app.expectFile('Menu.md').toBeUndefined();
  await expect(page).toHaveURL('/');
  await app.button('Undo').click();
  await expect(app.note).toContainText('See');
  await expect(page.getByText('This note was deleted')).toBeHidden();

  await app.choose(app.row('Drinks'), 'Delete');
  await expect(page.getByRole('dialog')).toContainText('4 files');
  await app.button('Delete folder').click();
  await expect(app.row('Drinks')).toBeHidden();
  await app.button('Undo').click();
  await app.expectFile('Drinks/Tea 2.md').toBe('Two.');
  await app.expectFile('Drinks/cup.png').toBe(PIXEL.toString());
});

test('dropped files and zips are imported, with progress', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(/409/);
  const app = await start(VAULT);
  await app.drop(app.row('Food'), { 'Jam.md': Buffer.from('Jam.'), 'Scone.md': Buffer.from('Other.') });
  await expect(page.getByRole('list', { name: 'Left out' })).toContainText('Scone.md');
  await app.button('Close').click();
  await app.expectFile('Food/Jam.md').toBe('Jam.');
  await app.expectFile('Food/Scone.md').toBe('With [[Tea 2]].');

  const zip = new ZipFile();
  zip.addBuffer(Buffer.from('One.'), 'One.md');
  zip.addBuffer(Buffer.from('Deep.'), 'Nested/Deep.md');
  zip.end();
  await page.route('**/api/import', async (route) => {
    await expect(page.getByRole('progressbar', { name: 'Import' })).toBeVisible();
    await route.continue();
  });
  await app.drop(page.getByRole('main'), { 'vault.zip': await buffer(zip.outputStream) });
  await expect(page.getByText('Imported 2 files.')).toBeVisible();
  await expect(app.row('Nested')).toBeVisible();
  await expect(page.getByRole('progressbar')).toBeHidden();
});
