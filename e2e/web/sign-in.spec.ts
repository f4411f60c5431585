import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer, request, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { type OAuthClientProvider, UnauthorizedError } from '@modelcontextprotocol/sdk/client/auth.js';
import { Client } from '@modelcontextprotocol/sdk/client/index.js';
import { StreamableHTTPClientTransport } from '@modelcontextprotocol/sdk/client/streamableHttp.js';
import type { OAuthClientInformationMixed, OAuthTokens } from '@modelcontextprotocol/sdk/shared/auth.js';
import type { Page } from '@playwright/test';
import { expect, test } from '../support/browser';
import { IdentityProvider } from '../support/identity-provider';
import { TestServer } from '../support/server';
import { FAILED_REQUEST } from './app';
import { expectNoSeriousViolation } from './axe';

const cleanUps: (() => unknown)[] = [];
test.afterEach(() => Promise.all(cleanUps.splice(0).map((cleanUp) => cleanUp())));

async function serve(listener: RequestListener) {
  const server = createServer(listener);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanUps.push(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function startWithProvider(env = {}) {
  const provider = await new IdentityProvider().start();
  const server = await TestServer.start({ env: { ...provider.settings.oidc, ...env } });
  cleanUps.push(
    () => provider.stop(),
    () => server.dispose(),
  );
  return { provider, server };
}

const button = (page: Page, name: string) => page.getByRole('button', { name, exact: true });
const signInLink = (page: Page) => page.getByRole('link', { name: 'Sign in with Acme' });

/** What an app keeps for the SDK's OAuth client. */
class AppMemory implements OAuthClientProvider {
  client?: OAuthClientInformationMixed;
  held?: OAuthTokens;
  verifier = '';
  wantsToOpen = '';
  constructor(readonly redirectUrl: string) {}
  get clientMetadata() {
    return { client_name: 'Scribe <b>', redirect_uris: [this.redirectUrl] };
  }
  clientInformation = () => this.client;
  saveClientInformation = (client: OAuthClientInformationMixed) => void (this.client = client);
  tokens = () => this.held;
  saveTokens = (tokens: OAuthTokens) => void (this.held = tokens);
  codeVerifier = () => this.verifier;
  saveCodeVerifier = (verifier: string) => void (this.verifier = verifier);
  redirectToAuthorization = (url: URL) => void (this.wantsToOpen = url.href);
  invalidateCredentials = () => void (this.held = undefined);
}

/** The SDK's client, given only the URL, from its first 401 to the one after its grant is revoked. */
async function connectAnApp(page: Page, origin: string, hasFolder: boolean, signIn: () => Promise<unknown>) {
  const app = new AppMemory(`${await serve((_, response) => response.end('Connected'))}/callback`);
  const transport = () =>
    new StreamableHTTPClientTransport(new URL('/api/mcp', origin), { authProvider: app });
  const client = new Client({ name: 'app', version: '1' });
  const first = transport();
  await expect(client.connect(first)).rejects.toThrow(UnauthorizedError);

  await page.goto(app.wantsToOpen);
  await signIn();
  await expect(page.getByRole('heading', { name: 'Connect “Scribe <b>”?' })).toBeVisible();
  await expect(page.getByText('Access goes to 127.0.0.1')).toBeVisible();
  await page.getByLabel('Only some folders').check();
  await button(page, 'Allow').click();
  await expect(page.getByText('Choose 1 to 100 folders')).toBeVisible();
  if (hasFolder) await page.getByRole('checkbox', { name: 'Work', exact: true }).check();
  else await page.getByLabel('Another folder').fill('Work');
  await expectNoSeriousViolation(page, 'consent');
  const answer = page.waitForResponse('**/api/oauth/consent');
  await button(page, 'Allow').click();
  expect((await answer).status()).toBe(303);
  await expect(page.getByText('Connected')).toBeVisible();
  const { searchParams } = new URL(page.url());
  expect(searchParams.get('iss')).toBe(origin);
  await first.finishAuth(String(searchParams.get('code')));

  await client.connect(transport());
  const write = (path: string) => client.callTool({ name: 'write_note', arguments: { path, body: path } });
  expect((await write('Work/Plan')).structuredContent).toMatchObject({ status: 'ok' });
  expect((await write('Elsewhere')).isError).toBe(true);

  await page.goto(`${origin}/settings`);
  await expect(page.getByText('Connected through 127.0.0.1 · Reads and writes Work')).toBeVisible();
  const before = app.held as OAuthTokens;
  app.held = { ...before, access_token: 'no longer good' };
  expect((await write('Work/Next')).structuredContent).toMatchObject({ status: 'ok' });
  expect(app.held.refresh_token).not.toBe(before.refresh_token);

  await button(page, 'Revoke Scribe <b>').click();
  await button(page, 'Revoke token').click();
  await expect(page.getByText('No agent has a token yet.')).toBeVisible();
  await expect(write('Work/Late')).rejects.toThrow(UnauthorizedError);
  await client.close();
}

test('an app connects by URL to a server whose owner signs in with a link', async ({ page, server }) => {
  const link = await (await server.user({ 'Work/Old/A.md': '' })).signInLink();
  await connectAnApp(page, server.url, true, async () => {
    await page.waitForFunction(() => localStorage.getItem('tephra:return-to'));
    await page.goto(link, { waitUntil: 'commit' });
  });
});

test('an app connects by URL behind a reverse proxy, through a provider', async ({ page }) => {
  const origin = await serve((incoming, response) => {
    const headers = {
      ...incoming.headers,
      host: new URL(server.url).host,
      'x-forwarded-host': incoming.headers.host,
    };
    const forwarded = request(
      server.url + incoming.url,
      { method: incoming.method, headers, agent: false },
      (answer) => answer.pipe(response.writeHead(Number(answer.statusCode), answer.headers)),
    );
    incoming.pipe(forwarded).on('error', () => response.destroy());
    response.on('close', () => forwarded.destroy());
  });
  const { server } = await startWithProvider({ TEPHRA_URL: origin });
  await connectAnApp(page, origin, false, () => signInLink(page).click());
  await page.close();
});

test('two people keep their own vaults through a restart and a change of name', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(FAILED_REQUEST);
  const { provider, server } = await startWithProvider();
  async function signIn(sub: string, name: string) {
    provider.account = { sub, preferred_username: name };
    await page.goto(`${server.url}/settings`);
    await signInLink(page).click();
    await expect(page.getByText(`Signed in as ${name}`)).toBeVisible();
  }
  async function signOut(label = 'Sign out') {
    await button(page, label).click();
    await expect(signInLink(page)).toBeVisible();
  }
  const notes = page.getByRole('treeitem', { name: /^Note of/ });

  for (const [sub, name] of [
    ['1', 'ada'],
    ['2', 'bob'],
  ]) {
    await signIn(sub, name);
    await expect(page.getByRole('treeitem', { name: 'Welcome', exact: true })).toBeVisible();
    await page.evaluate(
      (url) => fetch(url, { method: 'PUT', body: '{"body": ""}' }),
      `/api/notes/Note of ${sub}`,
    );
    await expect(notes).toHaveText([`Note of ${sub}`]);
    await signOut();
  }
  await server.stop();
  await server.start();
  // They have even swapped names.
  await signIn('1', 'bob');
  await expect(notes).toHaveText(['Note of 1']);
  await signOut('Sign out everywhere');
  await signIn('2', 'ada');
  await expect(notes).toHaveText(['Note of 2']);

  const id = (await page.getByText('Your user id is').innerText()).split(' ').at(-1) ?? '';
  await button(page, 'Delete…').click();
  await expect(button(page, 'Delete my account')).toBeDisabled();
  const downloading = page.waitForEvent('download');
  await button(page, 'Export my files').click();
  expect(String(await buffer(await (await downloading).createReadStream()))).toContain('Note of 2.md');
  await page.getByLabel('to confirm').fill('delete');
  expect(existsSync(join(server.data, 'vaults', id))).toBe(true);
  await signOut('Delete my account');
  expect(existsSync(join(server.data, 'vaults', id))).toBe(false);
  expect(await page.evaluate(() => Object.keys(localStorage).join())).not.toContain(id);
});

test('in a frame, the page offers to open itself in a new tab', async ({ page, context, server }) => {
  await page.route(`${server.url}/hub`, (route) =>
    route.fulfill({ contentType: 'text/html', body: '<iframe src="/" width="800" height="600">' }),
  );
  await page.goto('/hub');
  const opening = context.waitForEvent('page');
  await page.frameLocator('iframe').getByRole('link', { name: 'Open Tephra in a new tab' }).click();
  await expect((await opening).getByText('You sign in with a link')).toBeVisible();
});
