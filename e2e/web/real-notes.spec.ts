/** Notes as people really write them, read and edited. */
import { expect, test } from './app';

const FAULTS = `Intro

1. Area:
    $$
    x^2
  $$

Set the <title> tag first, in a List<String>. **注意：**水很烫。

<iframe src="https://example.com/"/>

<details>

$$
never closed

## Later

still here: [[Pump]]

end`;

test('a stray mark hides nothing, read or edited', async ({ start, page }) => {
  const app = await start({ 'Faults.md': FAULTS, 'Pump.md': '' }, 'Faults');
  await expect(app.note.getByRole('heading', { name: 'Later' })).toBeVisible();
  for (const isEditing of [false, true]) {
    if (isEditing) await app.edit();
    await expect(app.note).toContainText('Set the <title> tag first, in a List<String>. 注意：水很烫。');
    await expect(app.note.getByRole('math', { name: 'x^2' })).toBeVisible();
    await expect(app.note.getByText('never closed')).toBeVisible();
    await expect(app.note.locator('a[data-path="Pump.md"]')).toBeVisible();
  }
  await expect(page.locator('.md-h2')).toHaveText('Later');
});

test('math has the macros of earlier formulas, embedded notes and the preamble', async ({ start }) => {
  const text =
    'Intro\n\n$\\own$ $\\newcommand{\\own}{a}$ ![[Macros]]\n\n- $\\own \\shared \\everywhere$ $\\ce{CO2 + H2O}$\n\nend';
  const app = await start(
    {
      'A.md': text,
      'Macros.md': '$$\\def\\shared{b}$$',
      'preamble.sty': '% All\n\\newcommand{\\everywhere}{c}',
    },
    'A',
  );
  const formula = (name: string) => app.note.getByRole('math', { name, exact: true });
  for (const isEditing of [false, true]) {
    if (isEditing) await app.edit();
    await expect(formula('\\own \\shared \\everywhere').locator('path')).toHaveCount(3);
    await expect(formula('\\ce{CO2 + H2O}')).toBeVisible();
    await expect(formula('\\ce{CO2 + H2O}').locator('[fill=red]')).toHaveCount(0);
    await expect(formula('\\own').locator('[fill=red]')).toHaveCount(1);
  }
});

test('a formula cannot link, load or style', async ({ start }) => {
  const text = [
    '\\mmlToken{mi}[href="/api/export",style="position:fixed",class="fixed",id="main"]{x}',
    '\\color{url(/api/export#a)} x \\bbox[background:url(/api/export);position:fixed]{y}',
    '\\style{position:fixed}{x} \\class{fixed}{y} \\cssId{main}{z}',
  ].map((tex) => `$${tex}$`);
  const app = await start({ 'A.md': text.join('\n\n') }, 'A');
  await expect(app.note.getByRole('math')).toHaveCount(3);
  const markup = await app.note.locator('.note-content').innerHTML();
  expect(markup.replace(/aria-label="[^"]*"/g, '')).not.toMatch(/export|fixed|main/);
});

test('each block takes its own direction, read or edited', async ({ start }) => {
  const text =
    'Intro\n\nهذه جملة قصيرة عن Tephra!\n\n- [x] חלב\n- milk\n\n> [!tip] نصيحة\n\n```\nكود\n```\n\nend';
  const app = await start({ 'A.md': text }, 'A');
  for (const isEditing of [false, true]) {
    if (isEditing) await app.edit();
    for (const [words, direction] of Object.entries({
      جملة: 'rtl',
      חלב: 'rtl',
      milk: 'ltr',
      نصيحة: 'rtl',
      كود: 'ltr',
    }))
      await expect(app.note.getByText(words), words).toHaveCSS('direction', direction);
  }
});

test("another app's link shows its address before it opens", async ({ start, page }) => {
  const app = await start(
    { 'A.md': 'Intro\n\n[scan](x-devonthink-item://AB12) [run](javascript:alert(1))\n\nend' },
    'A',
  );
  await page.evaluate(() =>
    Object.assign(window, { open: (url: string) => void (document.body.dataset.opened = url) }),
  );
  await expect(app.note).toContainText('[run](javascript:alert(1))');
  const [link, dialog, body] = [
    app.note.getByRole('link', { name: 'scan' }),
    page.getByRole('dialog'),
    page.locator('body'),
  ];

  await link.click({ button: 'middle' });
  await expect(dialog).toContainText('x-devonthink-item://AB12');
  await app.button('Cancel').click();
  await app.edit();
  await link.click();
  await expect(dialog).toContainText('x-devonthink-item://AB12');
  await expect(body).not.toHaveAttribute('data-opened');
  await app.button('Open').click();
  await expect(body).toHaveAttribute('data-opened', 'x-devonthink-item://AB12');
});

test('a formula makes room for Chinese, and stands on the line', async ({ start }) => {
  const app = await start({ 'A.md': 'Intro $\\text{速度很快}$ and $A$' }, 'A');
  const formula = (name: string) => app.note.getByRole('math', { name, exact: true });
  await expect.poll(async () => (await formula('\\text{速度很快}').boundingBox())?.width).toBeGreaterThan(30);
  await expect(formula('A')).toHaveCSS('vertical-align', '0px');
});

test('HTML in a sentence is drawn in the editor until the cursor is in it', async ({ start }) => {
  const text = 'Intro\n\nA <mark>hot <u>cup</u> of **tea**</mark> &copy; List<String> <b>open\n\nend';
  const app = await start({ 'A.md': text }, 'A');
  await app.edit();
  await expect(app.editor).toContainText('A hot cup of tea © List<String> <b>open');
  await app.editor.locator('mark').click();
  await expect(app.editor).toContainText('<mark>hot cup of tea</mark>');
  await app.expectFile('A.md').toBe(text);
});

test('code in a right-to-left sentence keeps its own order', async ({ start }) => {
  const app = await start({ 'A.md': 'Intro\n\nاكتب `[!info]` هنا\n\nend' }, 'A');
  await expect(app.note.locator('code')).toHaveCSS('unicode-bidi', 'plaintext');
  await app.edit();
  await expect(app.editor.locator('.md-code')).toHaveCSS('unicode-bidi', 'plaintext');
});
