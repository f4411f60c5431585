import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { test as base, expect, PIXEL } from './app';

const fenced = (language: string, text: string) => `\`\`\`${language}\n${text}\n\`\`\``;

/** Stands in for another site, and records what it is asked for. */
const test = base.extend<{ outside: { url: string; requests: string[] } }>({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  outside: async ({}, use) => {
    const requests: string[] = [];
    const server = createServer((request, response) => {
      requests.push(request.url ?? '');
      response.setHeader('Content-Type', 'image/png').end(PIXEL);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    await use({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests });
    server.close();
    server.closeAllConnections();
  },
});

test.describe('with the sanitiser as the only guard', () => {
  test.use({ bypassCSP: true });

  test('a note cannot run script, clobber the page or cover the app', async ({ start, page }) => {
    const text = [
      '<script>window.ran = 1</script>',
      '<img src="data:image/png," onerror="window.ran = 1"><svg onload="window.ran = 1"></svg>',
      '<a href="javascript:window.ran = 1">raw link</a> $\\href{javascript:window.ran=1}{x}$',
      '<iframe srcdoc="<script>parent.ran = 1</script>"></iframe>',
      '<form name="location"><input type="password" name="cookie"></form><a id="ran" name="ran">named</a>',
      '<style>main { display: none }</style>',
      '<div class="fixed inset-0 z-50 floating" style="position:fixed;inset:0;color:red">cover</div>',
    ].join('\n\n');
    const app = await start({ 'Bad.md': text, '<img src=x onerror=alert(1)>.md': 'Odd name.' }, 'Bad');
    await app.note.getByText('raw link').click();
    await expect(app.note.locator('.formula > svg')).toBeVisible();

    await expect(
      app.note.locator('script, style, form, iframe, [type=password], [onerror], [href^=javascript]'),
    ).toHaveCount(0);
    await expect(app.note.getByText('cover')).toHaveCSS('position', 'static');
    await expect(app.note.getByText('cover')).toHaveCSS('color', 'rgb(255, 0, 0)');
    await app.edit();
    await expect(app.editor.getByText('cover')).toHaveCSS('position', 'static');
    expect(await page.evaluate(() => 'ran' in window)).toBe(false);
    await app.row('<img src=x onerror=alert(1)>').click();
    await expect(app.note).toContainText('Odd name.');
  });
});

test('a note makes no request of its own', async ({ start, page, outside, expectedErrors }) => {
  expectedErrors.push(/Content Security Policy/);
  const { url } = outside;
  const text = [
    `![a](${url}/markdown) <img src="cup.png" srcset="${url}/srcset 1x"> <img class="math" src="${url}/class">`,
    `<picture><source srcset="${url}/picture"><img src="${url.replace('http:', '')}/relative"></picture>`,
    `<video poster="${url}/poster"><source src="${url}/video"></video> <audio src="${url}/audio"></audio>`,
    `<iframe src="${url}/frame"></iframe><object data="${url}/object"></object><embed src="${url}/embed">`,
    `<link rel="stylesheet" href="${url}/link"><input type="image" src="${url}/input">`,
    `<table background="${url}/table"><tr><td style="background:url(${url}/style);list-style:url(${url}/list)">x</td></tr></table>`,
    `<svg><image href="${url}/svg"/></svg> $\\includegraphics{${url}/formula}$`,
    '<img src="/api/files/../export"><iframe src="/api/export"></iframe>',
    fenced('mermaid', `graph LR\nA["<img src='${url}/label'>"] --> B`),
    fenced('mermaid', `%%{init: {"themeCSS": "* { background: url(${url}/theme) }"}}%%\ngraph LR\nA --> B`),
    fenced('mermaid', `graph LR\nA@{ img: "${url}/shape" }`),
  ].join('\n\n');
  const own: string[] = [];
  page.on('request', (request) => own.push(new URL(request.url()).pathname));
  const app = await start(
    { 'Bad.md': `---\ncover: "![](${url}/property)"\n---\n${text}`, 'cup.png': PIXEL },
    'Bad',
  );
  const diagrams = app.note.getByRole('img', { name: /^Diagram/ }).or(app.note.getByText('cannot be drawn'));
  await expect(diagrams).toHaveCount(3);
  await app.edit();

  // As slow as a hand, with the cursor beside it: the editor must hold still between press and release.
  await app.button(/^Load image from .* · a$/).click({ delay: 150 });
  await expect(app.note.getByRole('img', { name: 'a', exact: true })).toHaveJSProperty('naturalWidth', 1);
  expect(outside.requests).toEqual(['/markdown']);
  expect(own).not.toContain('/api/export');
});

test('a setting loads remote images, and only images', async ({ start, page, outside }) => {
  const app = await start({
    'A.md': `![cup](${outside.url}/cup)\n\n<iframe src="${outside.url}/frame"></iframe>`,
  });
  await app.button('Settings').click();
  await page.getByRole('switch', { name: 'Always load remote images' }).click();
  await app.row('A').click();
  await expect(app.note.getByRole('img', { name: 'cup' })).toHaveJSProperty('naturalWidth', 1);
  expect(outside.requests).toEqual(['/cup']);

  await app.button(/^Load page from/).click();
  await expect(app.note.locator('iframe')).toHaveAttribute('sandbox');
  await expect.poll(() => outside.requests).toContain('/frame');
});

test('pages run only scripts with that response’s nonce', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(/Content Security Policy/);
  await start({ 'A.md': 'Text.' }, 'A');
  const policy = async () => (await page.request.get('/notes/A')).headers()['content-security-policy'];
  expect(await policy()).toMatch(/script-src 'nonce-[^']+' 'strict-dynamic';/);
  expect(await policy()).toContain("frame-ancestors 'self' https://huggingface.co");
  expect(await policy()).not.toBe(await policy());

  const ran = await page.evaluate(() => {
    document.body.setAttribute('onclick', 'window.ran = 1');
    document.body.click();
    return 'ran' in window;
  });
  expect(ran).toBe(false);
});
