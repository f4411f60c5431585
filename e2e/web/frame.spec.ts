import type { Request } from '@playwright/test';
import { expect, FAILED_REQUEST, test } from './app';

const filler = 'A line of text.\n\n'.repeat(80);
const VAULT = {
  'Tea.md': `See [[Pots#Glazed pots]] and [[#Next Steps]].\n\n${filler}## Next Steps\n\n${filler}`,
  'Pots.md': `${filler}## Glazed pots\n\n${filler}`,
};

test('notes have addresses, with back, forward and heading anchors', async ({ start, page }) => {
  const app = await start(VAULT, 'Tea');
  await expect(page).toHaveURL('/notes/Tea.md');
  await expect(page).toHaveTitle('Tea · Tephra');

  await app.note.getByRole('link', { name: /Glazed pots/ }).click();
  await expect(page).toHaveURL('/notes/Pots.md#Glazed%20pots');
  await expect(page.getByRole('heading', { name: 'Glazed pots' })).toBeInViewport();
  await page.evaluate(() => Object.assign(window, { isSamePage: true }));
  await page.goBack();
  await expect(page).toHaveTitle('Tea · Tephra');
  await page.goForward();
  await expect(page).toHaveTitle('Pots · Tephra');
  expect(await page.evaluate(() => 'isSamePage' in window)).toBe(true);
  await page.reload();
  await expect(page.getByRole('heading', { name: 'Glazed pots' })).toBeInViewport();

  await page.goBack();
  await app.note.getByRole('link', { name: /Next Steps/ }).click();
  await expect(page.getByRole('heading', { name: 'Next Steps' })).toBeInViewport();
});

test('tabs open, close, reopen and outlive a reload', async ({ start, page }) => {
  const app = await start(VAULT, 'Tea');
  const tabs = page.getByRole('tablist', { name: 'Open notes' }).getByRole('tab');
  await app.row('Pots').click({ modifiers: ['ControlOrMeta'] });
  await expect(tabs).toHaveText(['Tea', 'Pots']);
  await page.reload();
  await expect(tabs).toHaveText(['Tea', 'Pots']);

  await page.keyboard.press('Alt+w');
  await expect(tabs).toHaveText(['Tea']);
  await page.keyboard.press('Alt+Shift+T');
  await expect(page).toHaveURL('/notes/Pots.md');
  await page.keyboard.press('Alt+[');
  await expect(app.tab('Tea')).toHaveAttribute('aria-selected', 'true');
});

test('side panes resize, hide and keep their width', async ({ start, page }) => {
  const app = await start(VAULT, 'Tea');
  const pane = page.getByRole('complementary', { name: 'Vault' });
  const width = async () => (await pane.boundingBox())?.width;
  await page.mouse.move(280, 400);
  await page.mouse.down();
  await page.mouse.move(400, 400, { steps: 4 });
  await page.mouse.up();
  await expect.poll(width).toBeCloseTo(400, -1);

  await app.button('Show or hide the left pane').click();
  await expect(pane).toBeHidden();
  await app.button('Show or hide the left pane').click();
  await expect.poll(width).toBeCloseTo(400, -1);
  await page.reload();
  await expect.poll(width).toBeCloseTo(400, -1);

  const separator = page.getByRole('separator', { name: 'Resize the left pane' });
  for (const [key, expected] of [
    ['End', 576],
    ['Home', 230],
    ['ArrowRight', 254],
  ] as const) {
    await separator.press(key);
    await expect.poll(width).toBe(expected);
  }
  await separator.dblclick();
  await expect.poll(width).toBe(280);
});

test('the theme follows the system until one is chosen', async ({ start, page }) => {
  const app = await start(VAULT);
  const body = page.locator('body');
  const [light, dark] = ['rgb(254, 253, 252)', 'rgb(29, 28, 26)'];
  await expect(body).toHaveCSS('background-color', light);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(body).toHaveCSS('background-color', dark);

  await app.button('Settings').click();
  await page.getByLabel('Theme').selectOption('light');
  await page.reload();
  await expect(body).toHaveCSS('background-color', light);
});

test('a phone gets drawers', async ({ start, page }) => {
  await page.setViewportSize({ width: 390, height: 800 });
  const app = await start(VAULT, 'Tea');
  await expect(app.tree).toBeHidden();
  await app.button('Show or hide the left pane').click();
  await app.row('Pots').click();
  await expect(app.tree).toBeHidden();
  await expect(page).toHaveURL('/notes/Pots.md');

  await app.button('Show or hide the right pane').click();
  await expect(page.getByRole('list', { name: 'Backlinks' })).toContainText('Tea');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(390);
});

test('the index status counts notes and rebuilds', async ({ start, page }) => {
  const app = await start(VAULT);
  await expect(page.getByRole('status', { name: 'Index' })).toHaveText('2 notes');
  await app.button('Rebuild the index').click();
  await expect(page.getByText('Rebuilt the index of 2 notes.')).toBeVisible();
});

test('loading, failing, missing and empty each say so', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(FAILED_REQUEST);
  const app = await start({ 'Teapot.md': 'Brown.' });
  let fail = () => {};
  const failing = new Promise<void>((resolve) => (fail = resolve));
  await page.route('**/api/notes/**', (route) => failing.then(() => route.abort()));
  await app.row('Teapot').click();
  await expect(page.getByRole('status', { name: 'Loading the note' })).toBeVisible();
  fail();
  await expect(page.getByText('No connection')).toBeVisible();
  await page.unroute('**/api/notes/**');
  await app.button('Try again').click();
  await expect(app.note).toContainText('Brown.');

  await page.goto('/notes/Teapod');
  await expect(page.getByText('“Teapod” does not exist')).toBeVisible();
  await page.getByRole('link', { name: 'Teapot.md' }).click();
  await app.choose(app.row('Teapot'), 'Delete');
  await expect(page.getByText('This vault is empty')).toBeVisible();

  await page.goto('/nowhere');
  await expect(page.getByRole('heading')).toHaveText('There is no such page');
});

test('signing in leads back to the wanted address', async ({ server, page }) => {
  const user = await server.user(VAULT);
  await page.goto('/notes/Pots#Glazed%20pots');
  await expect(page.getByText('node bin/tephra.mjs login --user local')).toBeVisible();
  await page.waitForFunction(() => localStorage.length > 0);
  const link = await user.signInLink();
  await page.goto(link);
  await expect(page).toHaveURL('/notes/Pots.md#Glazed%20pots');

  // A read that has not reached the server by the sign-out is given up, rather than refused.
  const isRead = (request: Request) => request.url().endsWith('/api/tokens');
  await page.route('**/api/tokens', () => {});
  const reading = page.waitForRequest(isRead);
  await page.getByRole('button', { name: 'Settings' }).click();
  await reading;
  const givenUp = page.waitForEvent('requestfailed', isRead);
  await page.route('**/api/signout', (route) => givenUp.then(() => route.continue()));
  await page.getByRole('button', { name: 'Sign out', exact: true }).click();
  await expect(page).toHaveURL('/signin');
  await page.goto(link);
  await expect(page.getByText('That link was already used or has expired.')).toBeVisible();
});

test('a new vault opens on its welcome note, all from our own server', async ({ start, page, server }) => {
  const origins = new Set<string>();
  page.on('request', (request) => origins.add(new URL(request.url()).origin));
  const app = await start();
  await expect(app.note.getByRole('heading', { level: 1 })).toHaveText('Welcome');
  expect(await page.evaluate(async () => (await document.fonts.load('1em "Inter Variable"')).length)).toBe(1);
  expect([...origins]).toEqual([server.url]);
});
