import { readFiles } from '../support/files';
import { expect, FAILED_REQUEST, test } from './app';
import { expectNoSeriousViolation } from './axe';

test("one click takes back an agent's 50 changes, and keeps what a person wrote afterwards", async ({
  start,
  page,
}) => {
  const original = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [
      `Note ${n}.md`,
      `# Note ${n}\n\nFirst paragraph.\n\nSee [[Note ${(n + 1) % 40}]].\n`,
    ]),
  );
  const app = await start(original);
  await app.button('Activity').click();
  await expect(page.getByText('No agent activity yet')).toBeVisible();

  const agent = await app.user.agent({ name: 'Gardener' });
  for (let n = 0; n < 10; n++) {
    await agent.call('write_note', {
      path: `Made/New ${n}`,
      body: `About [[Note ${n}]].\n`,
      reason: 'Summarise',
    });
    await agent.call('edit_note', {
      path: `Note ${n}`,
      operation: 'replace_text',
      find: 'First',
      text: 'Opening',
    });
    await agent.call('edit_note', {
      path: `Note ${10 + n}`,
      operation: 'set_properties',
      properties: { checked: true },
    });
    await agent.call('move_note', { path: `Note ${20 + n}`, new_path: `Moved/Renamed ${n}` });
    await agent.call('delete_note', { path: `Note ${30 + n}` });
  }
  await expect(page.getByRole('link', { name: /Gardener.*50 calls · 50 changes/ })).toBeVisible();

  const person = await app.user.person();
  await person.ok('PATCH', '/api/notes/Moved/Renamed 3', {
    operation: 'append',
    text: 'Like [[Renamed 7]].',
  });
  await person.ok('PATCH', '/api/notes/Note 2', {
    operation: 'replace_text',
    find: 'Opening',
    text: 'My own',
  });
  await app.open('Note 1');
  await app.edit();
  await app.typeAtEnd('Typed by hand.');
  await expect(app.saveState).toHaveText('Saved');

  await app.button('Activity').click();
  await page.getByRole('link', { name: /Gardener/ }).click();
  await expect(
    page.getByRole('list', { name: 'Calls' }).locator('ins').getByText('Opening').first(),
  ).toBeVisible();
  await app.button('Undo this run').click();
  await expect(page.getByText('This undoes changes to 49 files.')).toBeVisible();
  await expectNoSeriousViolation(
    page,
    'the preview',
    '[aria-label="Undo"] > :nth-child(-n+4), [aria-label="Calls"] > :nth-child(-n+5)',
  );
  await app.button('Undo now').click();
  await expect(page.getByText('1 conflict to settle')).toBeVisible();

  const kept = {
    ...original,
    'Note 1.md': `${original['Note 1.md']}Typed by hand.`,
    'Note 2.md': original['Note 2.md'].replace('First', 'My own'),
    'Note 23.md': `${original['Note 23.md']}\nLike [[Note 27]].\n`,
  };
  expect(readFiles(app.user.folder)).toEqual(kept);
  await expect(app.row('Moved')).toBeHidden();

  await expect(page.getByRole('group', { name: 'Both sides' })).toContainText(
    /My own paragraph[^]*First paragraph/,
  );
  await app.button('Write my own').click();
  await page.getByRole('textbox', { name: 'Your version' }).fill('Settled.\n');
  await app.button('Save').click();
  await app.expectFile('Note 2.md').toBe('Settled.\n');
  await expect(app.button('Undo this run')).toBeHidden();
});

test('history shows who changed which words and why, restores a version, and the trash gives a note back', async ({
  start,
  page,
}) => {
  const app = await start({ 'Tea.md': 'Steep for two minutes.\n', 'Old.md': 'old' }, 'Tea');
  await app.button('History').click();
  const agent = await app.user.agent({ name: 'Brewer' });
  await agent.call('write_note', {
    path: 'Tea',
    body: 'Steep for three minutes.\n',
    reason: 'Stronger <b>tea</b>',
  });
  const versions = page.getByRole('list', { name: 'Versions' }).getByRole('listitem');
  await expect(versions.first()).toContainText(/Edited by Brewer.*Stronger <b>tea<\/b>/);
  await expect(versions.first().locator('del, ins')).toHaveText(['two', 'three']);
  await expectNoSeriousViolation(page, 'the page', 'main');
  await app.button('Restore this version').click();
  await app.expectFile('Tea.md').toBe('Steep for two minutes.\n');
  await expect(versions).toHaveCount(3);

  await app.button('Purge history…').click();
  await app.button('Purge').click();
  await expect(versions).toHaveCount(1);

  await app.button('Trash').click();
  await agent.call('delete_note', { path: 'Old' });
  await app.button('Restore').click();
  await app.expectFile('Old.md').toBe('old');
});

test('the inbox accepts, edits, rejects, and shows a conflict', async ({ start, page, expectedErrors }) => {
  expectedErrors.push(FAILED_REQUEST);
  const app = await start(Object.fromEntries([...'ABCDEF'].map((name) => [`${name}.md`, 'one\n'])));
  const agent = await app.user.agent({ name: 'Drafter', access: 'propose' });
  const ids = {};
  for (const path of 'ABCDEF')
    ids[path] = (await agent.call('write_note', { path, body: 'two\n' })).proposal_id;
  await (await app.user.person()).ok('PUT', '/api/notes/D', { body: 'mine\n' });
  await app.button('Inbox 6').click();
  const press = (path, name) =>
    page.getByRole('listitem', { name: path }).getByRole('button', { name, exact: true }).click();

  await press('A.md', 'Accept');
  await press('B.md', 'Edit and accept');
  await page.getByRole('textbox', { name: 'Your version' }).fill('three\n');
  await press('B.md', 'Accept my version');
  await press('C.md', 'Reject…');
  await page.getByRole('textbox', { name: 'Comment' }).fill('Not this one');
  await press('C.md', 'Reject');
  await press('D.md', 'Accept');
  await expect(page.getByRole('group', { name: 'Both sides' }).locator('del, ins')).toHaveText([
    'mine',
    'two',
  ]);
  await expectNoSeriousViolation(page, 'the page', 'main');
  await app.button('Accept all').click();
  await expect(app.button('Inbox 1')).toBeVisible();
  expect(Object.values(readFiles(app.user.folder)).join('')).toBe('two\nthree\none\nmine\ntwo\ntwo\n');
  await press('D.md', 'Accept anyway');
  await expect(page.getByText('Nothing to review')).toBeVisible();
  expect(await agent.call('get_proposal', { id: ids.C })).toMatchObject({
    status: 'rejected',
    comment: 'Not this one',
  });
});

test('the brake raises a banner until what it holds is decided', async ({ start, page }) => {
  const app = await start(Object.fromEntries(Array.from({ length: 22 }, (_, n) => [`${n}.md`, 'text'])));
  const agent = await app.user.agent({ name: 'Sweeper' });
  for (let n = 0; n < 22; n++) await agent.call('delete_note', { path: `${n}` });
  const banner = page.getByRole('alert').filter({ hasText: /Sweeper.*holding 2 changes/ });
  await banner.getByRole('button', { name: 'Review' }).click();
  await app.button('Reject all…').click();
  await app.button('Reject all').click();
  await expect(banner).toBeHidden();
  expect(Object.keys(readFiles(app.user.folder))).toEqual(['20.md', '21.md']);
});
