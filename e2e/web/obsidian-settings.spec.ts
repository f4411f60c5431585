import { writeFiles } from '../support/files';
import { expect, test } from './app';

test('a banner names broken settings until they are mended, and excluded files then leave the switcher', async ({
  start,
  page,
}) => {
  const settings = '{"userIgnoreFilters": ["Attic/"]}';
  const app = await start({
    '.obsidian/app.json': settings.replace('}', ',}'),
    'Plan.md': 'new',
    'Attic/Old plan.md': 'dusty',
  });
  const banner = page.getByRole('alert').filter({ hasText: '".obsidian/app.json" is not valid JSON' });
  await expect(banner).toBeVisible();

  writeFiles(app.user.folder, { '.obsidian/app.json': settings });
  await page.evaluate(() => window.dispatchEvent(new Event('focus')));
  await expect(banner).toBeHidden();

  await page.keyboard.press('ControlOrMeta+o');
  await page.getByRole('combobox').fill('plan');
  await expect(page.getByRole('option')).toHaveText(['Plan']);
  await page.getByRole('combobox').fill('Attic/Old plan');
  await page.getByRole('option', { name: /^Old plan/ }).click();
  await expect(app.note).toContainText('dusty');
});
