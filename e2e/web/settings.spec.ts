import { buffer } from 'node:stream/consumers';
import { Api } from '../support/user';
import { expect, test } from './app';

async function configIn(page, section: string, client: string) {
  const region = page.getByRole('region', { name: section });
  await region.getByRole('tab', { name: client }).click();
  return (await region.getByRole('tabpanel', { name: client }).locator('pre').innerText()).trim();
}

test('connecting by address comes first, and shows when the first agent is in', async ({
  start,
  page,
  server,
}) => {
  const app = await start({ 'A.md': 'A' });
  await app.button('Settings').click();
  const url = `${server.url}/api/mcp`;
  const config = (client: string) => configIn(page, 'Connect an agent', client);
  expect(await config('Codex')).toBe(`codex mcp add tephra --url ${url}`);
  expect(await config('Gemini CLI')).toBe(`gemini mcp add --scope user --transport http tephra ${url}`);
  expect(JSON.parse(await config('stdio')).mcpServers.tephra).toEqual({
    command: 'tephra',
    args: ['mcp', '--user', app.user.name],
  });
  const top = async (name: string) => (await page.getByRole('region', { name }).boundingBox()).y;
  expect(await top('Connect an agent')).toBeLessThan(await top('Connect with a token'));

  const status = page.getByRole('status', { name: 'Connection' });
  const { token } = await (await app.user.person()).ok('POST', '/api/tokens', { name: 'Scout' });
  await expect(app.button('Revoke Scout')).toBeVisible();
  await expect(status).toContainText('Waiting for an agent');
  await new Api(server.url, { Authorization: `Bearer ${token}` }).ok('GET', '/api/me');
  await expect(status).toContainText('Scout has connected.');
});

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

  const config = (client: string) => configIn(page, 'Connect with a token', client);
  expect(await config('Claude Code')).toContain(`--transport http tephra ${url}`);
  expect(await config('Claude Desktop')).toContain(token);
  expect(JSON.parse(await config('VS Code'))).toEqual({
    servers: { tephra: { type: 'http', url, headers } },
  });
  expect(JSON.parse(await config('Cursor'))).toEqual({ mcpServers: { tephra: { url, headers } } });
  expect(await config('Codex')).toContain(`http_headers = { Authorization = "Bearer ${token}" }`);
  expect(await config('Gemini CLI')).toContain(`${url} --header "Authorization: Bearer ${token}"`);
  expect(JSON.parse(await config('stdio')).mcpServers.tephra).toEqual({
    command: 'tephra',
    args: ['mcp', '--url', url],
    env: { TEPHRA_TOKEN: token },
  });

  for (const hosted of ['claude.ai', 'ChatGPT']) expect(await config(hosted)).toBe(url);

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
  expect(await configIn(page, 'Connect with a token', 'ChatGPT')).toBe(link);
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
