import { expect, PIXEL, test } from './app';

test('live preview hides markup away from the cursor', async ({ start, page }) => {
  const text =
    'Top\n\n## Head\n\nSome **bold** and [[B|a link]].\n\n- [ ] Task\n\n| a |\n| --- |\n| cell |\n\nEnd';
  const app = await start({ 'A.md': text, 'B.md': 'Text of B.' }, 'A');
  await page.keyboard.press('ControlOrMeta+e');
  await expect(app.editor).toContainText('Some bold and a link.');
  await expect(app.editor).not.toContainText('##');
  await app.editor.getByText('bold').click();
  await expect(app.editor).toContainText('Some **bold** and a link.');

  await expect(app.editor.getByRole('cell')).toHaveText('cell');
  await app.editor.getByRole('checkbox').click();
  await app.expectFile('A.md').toBe(text.replace('[ ]', '[x]'));

  await app.edit('Source');
  await expect(app.editor).toContainText('Some **bold** and [[B|a link]].');
  await app.edit();
  await app.editor.getByText('a link').click();
  await expect(app.editor).toHaveText('Text of B.');
});

test('typing is saved with a version check, beside a preview', async ({ start, page }) => {
  const app = await start({ 'A.md': 'One\r\n' }, 'A');
  await app.edit('Side by side');
  const saving = page.waitForRequest((request) => request.method() === 'PUT');
  await app.typeAtEnd('- two');
  await page.keyboard.press('ControlOrMeta+b');
  await page.keyboard.press('End');
  await page.keyboard.type('\nthree');
  expect((await saving).postDataJSON()).toMatchObject({ if_version: 1 });
  await expect(page.getByRole('region', { name: 'Preview' }).locator('li strong')).toHaveText('two');
  await app.expectFile('A.md').toBe('One\r\n- **two**\r\n- three');
  await expect(app.saveState).toHaveText('Saved');
});

test('notes, aliases, headings and tags complete', async ({ start, page }) => {
  const app = await start(
    { 'A.md': '', 'Drinks/Green tea.md': '---\naliases: [Sencha]\n---\n## Brewing\n#drink/hot' },
    'A',
  );
  await app.edit('Source');
  // The list for an earlier letter stays up, and takes no click, until the next is ready.
  const options = page.locator('.cm-tooltip-autocomplete:not([class*=disabled])').getByRole('option');
  for (const [typed, option] of [
    ['[[grte', 'Green tea'],
    [' [[senc', 'Sencha'],
    [' [[Green tea#br', 'Brewing'],
    [' #dr', 'drink/hot'],
  ]) {
    await page.keyboard.type(typed);
    await expect(options).toHaveText([new RegExp(`^${option}`)]);
    await options.click();
  }
  await app.expectFile('A.md').toBe('[[Green tea]] [[Green tea|Sencha]] [[Green tea#Brewing]] #drink/hot');
});

test('pasted and dropped images go to the attachment folder', async ({ start }) => {
  const app = await start({ 'A.md': '', '.obsidian/app.json': '{"attachmentFolderPath":"Media"}' }, 'A');
  await app.edit();
  await app.editor.evaluate(
    (editor, bytes) => {
      const clipboardData = new DataTransfer();
      clipboardData.items.add(new File([new Uint8Array(bytes)], 'image.png', { type: 'image/png' }));
      editor.dispatchEvent(new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }));
    },
    [...PIXEL],
  );
  await app.expectFile('A.md').toMatch(/^!\[\[Pasted image \d{14}\.png\]\]$/);
  await expect(app.editor.locator('img[src^="/api/files/Media/Pasted"]')).toHaveJSProperty('naturalWidth', 1);

  await app.drop(app.editor, { 'cup.png': PIXEL });
  await app.expectFile('A.md').toContain('![[cup.png]]');
  await app.drop(app.editor, { 'cup.png': PIXEL });
  await app.expectFile('A.md').toContain('![[cup 1.png]]');
  await app.expectFile('Media/cup 1.png').toBe(PIXEL.toString());
});

test('daily notes and templates follow the vault’s settings', async ({ start, page }) => {
  await page.clock.setSystemTime(new Date(2031, 3, 9, 8, 15));
  const app = await start({
    '.obsidian/daily-notes.json': '{"folder":"Journal","format":"YYYY/MM-DD","template":"Forms/Day"}',
    '.obsidian/templates.json': '{"folder":"Forms","dateFormat":"D MMM"}',
    'Forms/Day.md': '---\ntags: [day]\n---\n# {{date:dddd}}, {{title}}\n',
    'Forms/Meeting.md': '---\ntags: [meeting]\nroom: 4\n---\nMet on {{date}}.',
  });
  await app.button('Today’s note').click();
  await expect(app.editor).toBeFocused();
  await app.expectFile('Journal/2031/04-09.md').toBe('---\ntags: [day]\n---\n# Wednesday, 04-09\n');

  await app.editor.press('ControlOrMeta+End');
  await app.pick('Alt+i', 'meet');
  await app
    .expectFile('Journal/2031/04-09.md')
    .toBe('---\ntags: [day, meeting]\nroom: 4\n---\n# Wednesday, 04-09\nMet on 9 Apr.');
  await page.keyboard.press('Alt+t');
  await page.keyboard.press('Alt+j');
  await expect(app.note).toContainText('Met on 9 Apr.');
});

test('switching notes at once leaves the text in the first', async ({ start }) => {
  const app = await start({ 'A.md': 'A', 'B.md': 'B' }, 'A');
  await app.edit();
  await app.typeAtEnd(' typed');
  await app.row('B').click();
  await expect(app.editor).toHaveText('B');
  await app.editor.press('ControlOrMeta+z');
  await app.expectFile('A.md').toBe('A typed');
  expect(await (await app.user.person()).ok('GET', '/api/notes/B')).toMatchObject({
    content: 'B',
    version: 1,
  });

  await app.row('A').click();
  await expect(app.editor).toHaveText('A typed');
  await app.editor.press('ControlOrMeta+z');
  await expect(app.editor).not.toHaveText('A typed');
});
