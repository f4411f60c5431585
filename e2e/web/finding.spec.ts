import { expect, test } from './app';

const VAULT = {
  'Drinks/Green tea.md': '---\naliases: [Sencha]\n---\nSteep it gently. #drink/tea/green\n\n[[Kettle]]',
  'Drinks/Coffee.md': 'Never steep <b>this</b>. #drink/coffee',
  'Kettle.md': 'Boils water for the [[Stove]]. #tool',
  'Stove.md': 'Hot.',
};

test('the quick switcher finds by fuzzy name or alias, and creates', async ({ start, page }) => {
  const app = await start(VAULT);
  await app.pick('ControlOrMeta+o', 'ktl');
  await expect(page).toHaveURL('/notes/Kettle.md');
  await app.pick('ControlOrMeta+o', 'sencha', 'ControlOrMeta+Enter');
  await expect(app.tab('Green tea')).toHaveAttribute('aria-selected', 'true');
  await expect(app.tab('Kettle')).toBeVisible();
  await app.pick('ControlOrMeta+o', 'Drinks/Coff', 'Shift+Enter');
  await app.expectFile('Drinks/Coff.md').toBe('');
});

test('the command palette runs what fits the screen', async ({ start, page }) => {
  const app = await start(VAULT, 'Kettle');
  await app.pick('ControlOrMeta+p', 'edit source');
  await expect(app.editor).toContainText('[[Stove]]');
  await expect(app.editor).toBeFocused();
  await app.pick('ControlOrMeta+p', 'settings');
  await expect(page).toHaveURL('/settings');
  await page.keyboard.press('ControlOrMeta+p');
  await expect(page.getByRole('option', { name: /^New note/ })).toBeVisible();
  await expect(page.getByRole('option', { name: 'Edit the source' })).toBeHidden();
});

test('search marks its matches and teaches its operators', async ({ start, page }) => {
  const app = await start(VAULT);
  const results = page.getByRole('list', { name: 'Search results' });
  await page.keyboard.press('ControlOrMeta+Shift+F');
  await expect(page.getByRole('region', { name: 'Search operators' })).toBeVisible();
  await page.keyboard.type('steep');
  await expect(results.locator('mark')).toHaveText([/steep/i, /steep/i]);
  await expect(results.locator('b')).toHaveCount(0);

  await app.button('Show search operators').click();
  await app.button(/^file:/).click();
  await page.keyboard.type('coffee');
  await expect(results.getByRole('link')).toHaveText([/^Coffee/]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await expect(page).toHaveURL('/notes/Drinks/Coffee.md');
  await page.getByRole('searchbox').fill('zzzz');
  await expect(page.getByText('Nothing found')).toBeVisible();
});

test('tags nest, count and search', async ({ start, page }) => {
  const app = await start(VAULT);
  await app.tab('Tags').click();
  const tags = page.getByRole('tree', { name: 'Tags' });
  await expect(tags.getByRole('treeitem')).toHaveText(['drink2', 'tool1']);
  await tags.press('ArrowRight');
  await expect(tags.getByRole('treeitem')).toHaveText(['drink2', 'coffee1', 'tea1', 'tool1']);
  await app.row('tea 1').click();
  await expect(page.getByRole('list', { name: 'Search results' }).getByRole('link')).toHaveText([
    /^Green tea/,
  ]);
});

test('the graphs draw with WebGL, lay out in a worker and open notes', async ({ start, page }) => {
  const app = await start(VAULT, 'Drinks/Green tea');
  const worker = page.waitForEvent('worker');
  await app.tab('Local graph').click();
  await worker;
  await expect(page.getByRole('img', { name: 'Graph of 2 notes, 1 link' })).toBeVisible();
  await page.getByRole('group', { name: 'Depth' }).getByRole('button', { name: '2' }).click();
  await expect(page.getByRole('img', { name: 'Graph of 3 notes, 2 links' })).toBeVisible();

  await page.keyboard.press('ControlOrMeta+g');
  const graph = page.getByRole('main').getByRole('img', { name: /^Graph of/ });
  await expect(graph).toHaveAccessibleName('Graph of 4 notes, 2 links');
  expect(
    await graph
      .locator('canvas.sigma-nodes')
      .evaluate((canvas: HTMLCanvasElement) => canvas.getContext('2d')),
  ).toBeNull();

  // A graph of one note has it in the middle.
  const agent = await app.user.agent();
  for (const path of ['Drinks/Green tea', 'Drinks/Coffee', 'Kettle'])
    await agent.call('delete_note', { path });
  await expect(graph).toHaveAccessibleName('Graph of 1 note, 0 links');
  await graph.click();
  await expect(page).toHaveURL('/notes/Stove.md');
});
