import { expect, test } from './app';
import { SAMPLE_VAULT } from './sample-vault';

test('every kind of syntax is drawn', async ({ start, page }) => {
  const { note } = await start(SAMPLE_VAULT, 'Tea');
  await expect(note.locator('mark')).toHaveText('marked');
  await expect(note).not.toContainText('unseen');
  await expect(note.locator('.formula > svg')).toBeVisible();
  await expect(note.getByRole('cell', { name: 'a bake' })).toBeVisible();
  await expect(note.locator('.tok-keyword')).toHaveText('const');
  await expect(note.locator('img[width="40"]')).toHaveAttribute('src', '/api/files/cup.png');
  await expect(note.getByRole('textbox', { name: 'cups' })).toHaveValue('3');
  expect((await note.locator('p').first().boundingBox())?.width).toBeLessThan(720);

  await expect(note.getByText('Hidden until opened.')).toBeHidden();
  await note.getByText('Folded').click();
  await expect(note.getByText('Hidden until opened.')).toBeVisible();
  await note.getByRole('link', { name: '1', exact: true }).click();
  await expect(note.getByText('The footnote.')).toBeInViewport();
  await expect(note.locator('.embed')).toContainText('Plum jam.');
  await expect(note).not.toContainText('Clotted');

  const diagram = note.getByRole('img', { name: /^Diagram/ });
  await expect
    .poll(() => diagram.evaluate((image: HTMLImageElement) => image.naturalWidth))
    .toBeGreaterThan(100);
  await diagram.locator('..').getByRole('link', { name: 'Scone' }).click();
  await expect(page).toHaveURL('/notes/Scone.md');
});

test('code copies, links preview, tasks toggle and tags search', async ({ start, page, context }) => {
  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  const app = await start(SAMPLE_VAULT, 'Tea');
  await app.button('Copy code').click();
  await expect
    .poll(() => page.evaluate(() => navigator.clipboard.readText()))
    .toBe('const minutes = 3; // steep');

  await app.note.getByRole('link', { name: 'a scone' }).hover();
  await expect(page.getByRole('dialog', { name: 'Preview of Scone' })).toContainText('Best warm.');
  await page.mouse.move(5, 500);
  await expect(page.getByRole('dialog')).toBeHidden();

  await app.note.getByText('Folded').click();
  await app.note.getByRole('checkbox', { name: /Boil water/ }).check();
  await app.expectFile('Tea.md').toBe(SAMPLE_VAULT['Tea.md'].replace('[ ] Boil', '[x] Boil'));
  await expect(app.note.getByText('Hidden until opened.')).toBeVisible();

  await app.note.getByRole('link', { name: '#drink/green' }).click();
  await expect(page.getByRole('searchbox', { name: 'Search notes' })).toHaveValue('tag:#drink/green');
  await expect(page.getByRole('list', { name: 'Search results' }).getByRole('link')).toHaveText([/^Tea/]);
});

test('an unresolved link offers to create its note', async ({ start, page }) => {
  const app = await start(SAMPLE_VAULT, 'Tea');
  await app.note.getByRole('link', { name: 'Kettle' }).click();
  await app.button('Create note').click();
  await expect(app.editor).toBeFocused();
  await app.expectFile('Kettle.md').toBe('');
  await page.goBack();
  await app.button('Read').click();
  await expect(app.note.getByRole('link', { name: 'Kettle' })).not.toHaveClass(/is-unresolved/);
});

test('backlinks show their sentence, and a mention is linked in one click', async ({ start, page }) => {
  const app = await start(
    { ...SAMPLE_VAULT, 'Day.md': 'Up early. Made some [[Tea]] at six. Then work.' },
    'Tea',
  );
  const backlinks = page.getByRole('list', { name: 'Backlinks' }).getByRole('listitem');
  await expect(backlinks).toHaveText(['DayMade some Tea at six.']);

  await app.button('Unlinked mentions').click();
  await app.button('Link the mention in Scone').click();
  await app.expectFile('Scone.md').toContain('It suits [[Tea|tea]] well.');
  await expect(backlinks).toHaveCount(2);
  await expect(page.getByText('No other note mentions this one without linking to it.')).toBeVisible();
});

test('the outline jumps to the right one of two equal headings', async ({ start, page }) => {
  const gap = 'Text.\n\n'.repeat(60);
  const app = await start({ 'Log.md': `## Day\n\nFirst.\n\n${gap}## Day\n\nSecond.\n\n${gap}` }, 'Log');
  const headings = page.getByRole('navigation', { name: 'Outline' }).getByRole('link');
  await app.tab('Outline').click();
  await headings.nth(1).click();
  await expect(app.note.getByText('Second.')).toBeInViewport();
  await app.edit();
  await expect(app.note.getByText('Second.')).toBeInViewport();
  await headings.nth(0).click();
  await expect(app.note.getByText('First.')).toBeInViewport();
});

test('properties change without touching their neighbours', async ({ start, page }) => {
  const app = await start({ 'A.md': '---\nzip: 01234 # keep\ndone: false\n---\nText.' }, 'A');
  await page.keyboard.press('ControlOrMeta+;');
  await page.getByRole('textbox', { name: 'Property name' }).and(page.locator(':focus')).fill('cups');
  await page.keyboard.press('Enter');
  await page.getByRole('textbox', { name: 'cups' }).fill('2');
  await page.getByRole('group', { name: 'done' }).getByRole('checkbox').check();
  await app.expectFile('A.md').toBe('---\nzip: 01234 # keep\ndone: true\ncups: 2\n---\nText.');
  await expect(app.note.getByRole('textbox', { name: 'cups' })).toHaveValue('2');
});

test('an embed cycle shows both notes and is cut', async ({ start }) => {
  const { note } = await start({ 'A.md': 'Text of A.\n\n![[B]]', 'B.md': 'Text of B.\n\n![[A]]' }, 'A');
  await expect(note.getByText('is already shown above')).toBeVisible();
  await expect(note.getByText('Text of A.')).toHaveCount(1);
  await expect(note.getByText('Text of B.')).toHaveCount(1);
});

test('embeds that multiply are drawn only near the screen, and cut when deep', async ({ start, page }) => {
  const levels = Array.from({ length: 10 }, (_, n) => [
    `L${n}.md`,
    `Level ${n}.\n\n${`![[L${n + 1}]]\n\n`.repeat(10)}`,
  ]);
  const app = await start({ ...Object.fromEntries(levels), 'L10.md': 'End.', 'Other.md': 'Calm.' }, 'L0');
  await expect(app.note.getByText('is nested too deeply to show').first()).toBeVisible();
  await expect(app.note.getByRole('status')).toHaveCount(0);
  expect(await page.locator('.embed').count()).toBeLessThan(2000);
  await app.row('Other').click();
  await expect(app.note).toContainText('Calm.');
});

test('broken properties warn, and other files open as text', async ({ start, page }) => {
  const app = await start(
    {
      'Bad.md': '---\na: [oops\n---\nStill here.',
      'Teas.base': 'views:\n  - type: table',
      'Map.canvas': '{"nodes":["<b>"]}',
    },
    'Bad',
  );
  await expect(app.note.getByRole('note')).toContainText('line 2');
  await expect(app.note).toContainText('a: [oops');
  await expect(app.note).toContainText('Still here.');

  await app.row('Teas base').click();
  await expect(page).toHaveURL('/files/Teas.base');
  await expect(app.note).toContainText('type: table');
  await page.goto('/files/Map.canvas');
  await expect(app.note).toContainText('{"nodes":["<b>"]}');
});

test('character references decode as CommonMark says', async ({ start }) => {
  const text = '&copy; &notit; &semi; &#65; &lt;b&gt; &amp;amp; &ngE; [x](A&amp;B.md)';
  const { note } = await start({ 'A.md': text, 'A&B.md': '' }, 'A');
  await expect(note.locator('p')).toHaveText('© &notit; ; A <b> &amp; ≧̸ x');
  await expect(note.getByRole('link')).toHaveAttribute('data-path', 'A&B.md');
});

test('a long note is drawn to its end, and opens at a far heading', async ({ start, page }) => {
  const text = `${'A line of a long note, with little to say.\n\n'.repeat(600)}## End\n\n- [ ] Last`;
  const app = await start({ 'Long.md': text, 'B.md': '[[Long#End]]' }, 'Long');
  await app.note.getByRole('checkbox').check();
  await app.expectFile('Long.md').toBe(text.replace('[ ]', '[x]'));
  await app.open('B');
  await app.note.getByRole('link').click();
  await expect(page.getByRole('heading', { name: 'End' })).toBeInViewport();
});

test('a long list, drawn in steps, keeps its numbers, spacing, links and footnotes', async ({ start }) => {
  const items = Array.from(
    { length: 450 },
    (_, n) => `${n + 3}. Item ${n} of a long list, about [[B]] <b class="fixed">and</b> more`,
  );
  const text = `First[^a]\n\n${items.join('\n')}\n\n[^a]: The footnote.`;
  const { note } = await start({ 'Long.md': text, 'B.md': '' }, 'Long');
  await expect(note).toHaveAttribute('aria-busy', 'false');
  const drawn = await note.locator('.note-content > ol > li').evaluateAll((all) =>
    all.map((item) => {
      const list = item.parentElement as HTMLOListElement;
      const { top } = item.getBoundingClientRect();
      return { top, text: `${list.start + [...list.children].indexOf(item)}. ${item.textContent}` };
    }),
  );
  expect(drawn.map(({ text }) => text)).toEqual(items.map((item) => item.replace(/\[\[|]]|<.*?>/g, '')));
  const gaps = drawn.slice(1).map(({ top }, index) => top - drawn[index].top);
  expect(Math.max(...gaps) - Math.min(...gaps)).toBeLessThan(1);
  await expect(note.locator('a[data-path="B.md"]')).toHaveCount(450);
  await expect(note.locator('.fixed')).toHaveCount(0);
  await expect(note.locator('.footnote-ref')).toHaveText('1');
  await expect(note.locator('.footnotes')).toContainText('The footnote.');
});
