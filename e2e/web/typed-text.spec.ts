import type { Page } from '@playwright/test';
import { expect, test } from './app';

/** Confirms a word with Enter, which Chrome sends during the composition and Safari after it. */
async function compose(page: Page, text: string, browser: 'Chrome' | 'Safari'): Promise<void> {
  const session = await page.context().newCDPSession(page);
  const key = { type: 'rawKeyDown', key: 'Enter', code: 'Enter', windowsVirtualKeyCode: 229 } as const;
  await session.send('Input.imeSetComposition', {
    text,
    selectionStart: text.length,
    selectionEnd: text.length,
  });
  if (browser === 'Chrome') await session.send('Input.dispatchKeyEvent', key);
  await session.send('Input.insertText', { text });
  if (browser === 'Safari') await session.send('Input.dispatchKeyEvent', key);
  await session.detach();
}

for (const browser of ['Chrome', 'Safari'] as const) {
  test(`an input method’s Enter, as ${browser} sends it, commits nothing`, async ({ start, page }) => {
    const app = await start({ 'A.md': '---\nplaces: []\n---\n- ', '東京.md': '' }, 'A');
    async function enter(): Promise<void> {
      await compose(page, '東京', browser);
      await page.keyboard.insertText('観光');
    }
    await app.edit();
    await app.keys('{Mod+End}');
    await enter();
    await page.getByRole('textbox', { name: 'Add to places' }).click();
    await enter();
    await app.keys('{Enter}{Mod+;}');
    await enter();
    await app.keys('{Enter}');
    const text = '---\nplaces: [東京観光]\n東京観光:\n---\n- 東京観光';
    await app.expectFile('A.md').toBe(text);

    await app.keys('{Mod+o}');
    await expect(page.getByRole('combobox')).toBeFocused();
    await enter();
    await expect(page.getByRole('combobox')).toHaveValue('東京観光');
    await app.keys('{Escape}');
    await expect(page.getByRole('dialog')).toBeHidden();
    await app.keys('{F2}');
    await expect(page.getByRole('textbox', { name: 'Name', exact: true })).toBeFocused();
    await enter();
    await app.keys('{Enter}');
    await app.expectFile('東京観光.md').toBe(text);
  });
}

test('the inbox keeps what was typed over a change of tab and a reload', async ({ start, page }) => {
  const app = await start({ 'A.md': 'one\n', 'B.md': 'one\n' });
  const agent = await app.user.agent({ access: 'propose' });
  for (const path of 'AB') await agent.call('write_note', { path, body: 'two\n' });
  await app.button('Inbox 2').click();
  const press = (path: string, name: string) =>
    page.getByRole('listitem', { name: path }).getByRole('button', { name, exact: true }).click();
  await press('B.md', 'Reject…');
  await app.keys('Not ');
  await compose(page, '東京', 'Safari');
  await press('A.md', 'Edit and accept');
  await page.getByRole('textbox', { name: 'Your version' }).press('ControlOrMeta+End');
  await app.keys('three{Alt+t}');
  await expect(page.getByRole('textbox', { name: 'Your version' })).toBeHidden();
  await app.keys('{Alt+w}');
  await expect(page.getByRole('textbox', { name: 'Your version' })).toHaveValue('two\nthree');
  await page.reload();
  await expect(page.getByRole('textbox', { name: 'Comment' })).toHaveValue('Not 東京');
  await press('A.md', 'Accept my version');
  await app.expectFile('A.md').toBe('two\nthree');
});

test('a token’s form keeps every choice over a change of tab', async ({ start, page }) => {
  const app = await start({ 'A.md': '' }, 'A');
  await app.keys('{Mod+,}');
  const [name, access] = [page.getByLabel('Token name'), page.getByRole('combobox', { name: 'Access' })];
  await access.selectOption('read');
  await name.click();
  await app.keys('Reader{Alt+t}');
  await expect(name).toBeHidden();
  await app.tab('Settings').click();
  await expect(name).toHaveValue('Reader');
  await expect(access).toHaveValue('read');
});
