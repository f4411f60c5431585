import { expect, test } from './app';
import { expectNoSeriousViolation } from './axe';
import { SAMPLE_VAULT } from './sample-vault';

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds nothing serious in the ${colorScheme} theme`, async ({ start, page }) => {
    const check = (screen: string) => expectNoSeriousViolation(page, screen);
    await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
    await page.goto('/signin?error=link');
    await check('signing in');

    const app = await start({ ...SAMPLE_VAULT, 'Folder/Day.md': '[[Tea]]' }, 'Tea');
    await expect(app.note.getByRole('img', { name: /^Diagram/ })).toBeVisible();
    await check('reading, files and backlinks');

    await app.tab('Properties').click();
    await app.tab('Tags').click();
    await app.edit();
    await expect(app.button('Add a property')).toHaveCount(2);
    await check('live preview, tags and properties');

    await app.tab('Outline').click();
    await app.tab('Search').click();
    await page.getByRole('searchbox').fill('scone');
    await app.edit('Side by side');
    await expect(page.getByRole('list', { name: 'Search results' })).toBeVisible();
    await check('side by side, search and the outline');

    await app.button('More actions').click();
    await expect(page.getByRole('menu')).toBeVisible();
    await check('a menu');
    await page.keyboard.press('Escape');
    await app.button('Commands').click();
    await expect(page.getByRole('option').first()).toBeVisible();
    await check('the command palette');
    await page.keyboard.press('Escape');

    await app.button('Open the graph').click();
    await expect(page.getByRole('img', { name: /^Graph/ })).toBeVisible();
    await check('the graph');
    await app.button('Settings').click();
    await expect(app.tab('Cursor')).toBeVisible();
    await check('settings');

    await page.setViewportSize({ width: 390, height: 800 });
    await app.button('New tab').click();
    await check('an empty tab on a phone');
    await app.button('Show or hide the left pane').click();
    await expect(page.getByRole('dialog')).toBeVisible();
    await check('a drawer');
  });
}
