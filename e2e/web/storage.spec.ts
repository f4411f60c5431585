import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../support/browser';
import { TestServer } from '../support/server';

test('banners tell of storage that will not last, and of a rebuilt database', async ({ page }) => {
  const server = await TestServer.start({ env: { TEPHRA_STORAGE: 'temporary' } });
  try {
    await Promise.all([page.waitForResponse('**/api/events'), page.goto(server.link)]);
    const [temporary, rebuilt] = ['no lasting storage', 'was rebuilt from your files'].map((hasText) =>
      page.getByRole('alert').filter({ hasText }),
    );
    await expect(temporary).toBeVisible();
    await expect(temporary.getByRole('button')).toHaveCount(0);

    rmSync(join(server.data, 'state/vaults/local/vault.db'));
    await expect(rebuilt).toBeVisible();
    await rebuilt.getByRole('button', { name: 'Dismiss' }).click();
    await page.reload();
    await expect(temporary).toBeVisible();
    await expect(rebuilt).toBeHidden();
  } finally {
    await page.close();
    await server.dispose();
  }
});
