import { expect, test } from './app';
import { expectNoSeriousViolation } from './axe';

const TEXT = '---\nstate: new\nby: me\n---\nFirst.\n\n- tea\n- milk\n\nLast.';
const replace = (find: string, text: string) => ({ path: 'A', operation: 'replace_text', find, text });

test('the reading view marks an agent’s changes, names it, and shows and undoes them', async ({
  start,
  page,
}) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  const agent = await app.user.agent({ name: 'Scribe' });
  await agent.call('edit_note', replace('milk', 'cream'));
  await (
    await app.user.person()
  ).ok('PUT', '/api/notes/A', { content: TEXT.replace('milk', 'cream').replace('First', 'Mine') });
  await agent.call('edit_note', { ...replace('new', 'seen'), reason: 'Checked it' });

  const bar = page.getByRole('region', { name: 'Changes by agents' });
  const marked = app.note.locator('[data-agent-changed]');
  await expect(bar).toContainText('Scribe changed this note 2 times. Checked it');
  await expect(marked).toHaveText([/state.*seen/s, 'cream']);
  await app.button('Show changes').click();
  await expect(bar.locator('ins')).toHaveText(['seen', '- cream']);
  await expectNoSeriousViolation(page, 'changes by agents');
  await app.button('Undo changes').click();
  await app.expectFile('A.md').toBe(TEXT.replace('First', 'Mine'));
  await expect(bar).toBeHidden();
  await expect(marked).toHaveCount(0);
});

test('the editor’s marks follow typing, and go when dismissed', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  await (await app.user.agent({ name: 'Scribe' })).call('edit_note', replace('Last.', 'Theirs.'));
  const mark = page.locator('.agent-line');
  const line = app.editor.locator('.cm-line', { hasText: 'Theirs.' });
  const distance = async () =>
    Math.abs(Number((await mark.boundingBox())?.y) - Number((await line.boundingBox())?.y));
  await expect.poll(distance).toBeLessThan(2);
  await app.keys('{Mod+Home}Mine.{Enter}');
  const text = TEXT.replace('First', 'Mine.\nFirst').replace('Last', 'Theirs');
  await app.expectFile('A.md').toBe(text);
  await expect.poll(distance).toBeLessThan(2);
  await app.button('Dismiss the marks').click();
  await expect(mark).toHaveCount(0);
  await app.expectFile('A.md').toBe(text);
});

test('an undo that meets a later edit asks first', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  await (await app.user.agent()).call('edit_note', replace('Last.', 'Theirs.'));
  await expect(app.editor).toContainText('Theirs.');
  await app.typeAtEnd(' And mine.');
  await app.button('Undo change').click();
  await expect(page.getByRole('region', { name: 'Conflict in A.md' })).toBeVisible();
  await app.expectFile('A.md').toBe(TEXT.replace('Last.', 'Theirs. And mine.'));
});
