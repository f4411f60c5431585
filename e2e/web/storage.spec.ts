import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { DEPARTURES, RETURNS } from '../support/absences';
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

test('a banner tells of a folder that is away, until it returns or its owner confirms', async ({
  page,
  expectedErrors,
}) => {
  expectedErrors.push(/status of 503/);
  const server = await TestServer.start();
  const folder = join(server.data, 'vaults/local');
  try {
    await Promise.all([page.waitForResponse('**/api/events'), page.goto(server.link)]);
    const banner = page
      .getByRole('alert')
      .filter({ has: page.getByRole('button', { name: 'I emptied it' }) });
    const status = page.getByRole('status', { name: 'Index' });
    await expect(status).toHaveText('4 notes');

    DEPARTURES['leaves a bare mount point'](folder);
    await expect(banner).toContainText('its folder is suddenly empty');
    await page.reload();
    await expect(status).toHaveText('Unavailable');
    RETURNS['is moved back'](folder);
    await expect(banner).toBeHidden();
    await expect(page.getByRole('treeitem').first()).toBeVisible();

    DEPARTURES['is emptied in place'](folder);
    await banner.getByRole('button').click();
    await page.getByRole('button', { name: 'Record as deleted' }).click();
    await expect(banner).toBeHidden();
    await expect(status).toHaveText('0 notes');
  } finally {
    await page.close();
    await server.dispose();
  }
});
