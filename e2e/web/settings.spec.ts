import { buffer } from 'node:stream/consumers';
import { Api } from '../support/user';
import { expect, test } from './app';

test('a token is issued with client configurations, and revoked', async ({ start, page, server }) => {
  const app = await start({ 'Open/A.md': 'A', 'Secret.md': 'S' });
  await app.button('Settings').click();
  await page.getByLabel('Token name').fill('Reader');
  await page.getByLabel('Access').selectOption('read');
  await page.getByLabel('Only these folders').fill('Open');
  await app.button('Create token').click();
  const token = await page.getByLabel('New token').inputValue();
  const headers = { Authorization: `Bearer ${token}` };
  const url = `${server.url}/api/mcp`;

  async function config(client: string) {
    await app.tab(client).click();
    return page.getByRole('tabpanel', { name: client }).locator('pre').innerText();
  }
  expect(await config('Claude Code')).toContain(`--transport http tephra ${url}`);
  expect(await config('Claude Desktop')).toContain(token);
  expect(JSON.parse(await config('VS Code'))).toEqual({
    servers: { tephra: { type: 'http', url, headers } },
  });
  expect(JSON.parse(await config('Cursor'))).toEqual({ mcpServers: { tephra: { url, headers } } });

  for (const hosted of ['claude.ai', 'ChatGPT']) expect((await config(hosted)).trim()).toBe(url);

  const agent = new Api(server.url, headers);
  expect(await agent.ok('GET', '/api/me')).toMatchObject({ access: 'read', folders: ['Open'] });
  await app.button('Revoke Reader').click();
  await app.button('Revoke token').click();
  await expect(page.getByText('No agent has a token yet.')).toBeVisible();
  expect((await agent.request('GET', '/api/me')).status).toBe(401);
});

test('a token is made as a link, after a warning', async ({ start, page, server }) => {
  const app = await start({ 'A.md': 'A' });
  await app.button('Settings').click();
  await page.getByLabel('Token name').fill('Linked');
  await page.getByLabel('Put the token in the URL').check();
  await expect(page.getByText('Anyone who sees the URL can use it')).toBeVisible();
  await app.button('Create token').click();
  const link = await page.getByLabel('New link').inputValue();
  expect(link).toContain(`${server.url}/api/mcp?token=`);
  await app.tab('ChatGPT').click();
  await expect(page.getByRole('tabpanel', { name: 'ChatGPT' })).toContainText(link);
});

test('an export imports into another vault', async ({ start, page }) => {
  const first = await start({ 'Drinks/Tea.md': 'Green.', 'Menu.md': '[[Tea]]' });
  await first.button('Settings').click();
  const downloading = page.waitForEvent('download');
  await first.button('Export').click();
  const zip = await buffer(await (await downloading).createReadStream());

  const second = await start({ 'Own.md': '' });
  await second.button('Settings').click();
  const choosing = page.waitForEvent('filechooser');
  await second.button('Import…').click();
  await (await choosing).setFiles({ name: 'vault.zip', mimeType: 'application/zip', buffer: zip });
  await expect(page.getByText('Imported 2 files.')).toBeVisible();
  await second.expectFile('Drinks/Tea.md').toBe('Green.');
});
