import { writeFiles } from '../support/files';
import { App, expect, FAILED_REQUEST, test } from './app';

test('an agent’s change shows in the tree, the note, its embeds and the backlinks', async ({
  start,
  page,
}) => {
  const app = await start({ 'Plan.md': 'Old text.\n\n![[Part]]', 'Part.md': 'Old part.' }, 'Plan');
  const agent = await app.user.agent();
  await expect(app.note).toContainText('Old part.');

  await agent.call('write_note', { path: 'Report', body: 'It follows the [[Plan]].' });
  await expect(app.row('Report')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Backlinks' })).toContainText('It follows the Plan.');
  await agent.call('write_note', { path: 'Part', body: 'New part.' });
  await expect(app.note).toContainText('New part.');
  await agent.call('write_note', { path: 'Plan', body: 'New text.' });
  await expect(app.note).toContainText('New text.');
  await agent.call('delete_note', { path: 'Report' });
  await expect(app.row('Report')).toBeHidden();
  await expect(page.getByText('No note links here yet.')).toBeVisible();
});

test('a note that goes while it is being asked for is no error', async ({ start, page }) => {
  const app = await start({ 'Plan.md': 'Text.' });
  const person = await app.user.person();
  let deleting: Promise<unknown> | undefined;
  await page.route('**/api/notes/**', async (route) => {
    await (deleting ??= person.ok('DELETE', '/api/notes/Plan'));
    await route.continue();
  });
  await app.tree.press('Enter');
  await expect(page.getByText('“Plan” does not exist')).toBeVisible();
});

test('the app catches up after the server restarts', async ({ start, page, server, expectedErrors }) => {
  expectedErrors.push(FAILED_REQUEST);
  const app = await start({ 'Plan.md': 'Old text.' }, 'Plan');
  await server.stop();
  try {
    await expect(page.getByText('You are offline.')).toBeVisible();
    writeFiles(app.user.folder, { 'Plan.md': 'Changed meanwhile.', 'Added.md': '' });
  } finally {
    await server.start();
  }
  await expect(app.note).toContainText('Changed meanwhile.');
  await expect(app.row('Added')).toBeVisible();
  await expect(page.getByText('You are offline.')).toBeHidden();
});

test('a server that is stopping has not signed anyone out', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(FAILED_REQUEST);
  await start({ 'Plan.md': 'Text.' }, 'Plan');
  await page.route('**/api/**', (route) =>
    route.fulfill({ status: 503, json: { error: 'busy', message: '' } }),
  );
  await page.reload();
  await expect(page.getByText('You are offline.')).toBeVisible();
  await expect(page.getByText('Your sign-in has expired.')).toBeHidden();
});

for (const [how, count] of [
  ['with Web Locks', 10],
  ['without Web Locks', 7],
] as const) {
  test(`${count} browser tabs share one stream, ${how}`, async ({ start, page, context }) => {
    // As on a page that is not a secure context.
    if (count === 7) await context.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'locks'));
    const first = await start({ 'Plan.md': 'Old text.' }, 'Plan');
    const agent = await first.user.agent();
    const apps = [];
    while (apps.length < count - 1) {
      const app = new App(await context.newPage(), first.user);
      await app.open('Plan');
      apps.push(app);
    }

    await agent.call('write_note', { path: 'Plan', body: 'New text.' });
    for (const app of [first, ...apps]) await expect(app.note).toContainText('New text.');
    await page.close();
    await agent.call('write_note', { path: 'Plan', body: 'After the first tab closed.' });
    for (const app of apps) await expect(app.note).toContainText('After the first tab closed.');
  });
}
