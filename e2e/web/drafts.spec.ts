import { App, expect, FAILED_REQUEST, test } from './app';

const TEXT = 'First line.\n\nMiddle line.\n\nLast line.';

test.beforeEach(({ expectedErrors }) => void expectedErrors.push(FAILED_REQUEST));

test('a draft survives a reload, and merges with what changed meanwhile', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  const agent = await app.user.agent();
  await app.edit();
  const unblock = await app.blockSaves();
  await app.typeAtEnd(' Mine.');
  await page.goto('about:blank');
  await agent.call('write_note', { path: 'A', body: TEXT.replace('First', 'Their') });
  await unblock();
  await app.open('A');
  await app.expectFile('A.md').toBe('Their line.\n\nMiddle line.\n\nLast line. Mine.');
  await expect(app.saveState).toHaveText('Saved');
});

test('the draft of a closed browser tab is saved by the next one', async ({ start, page, context }) => {
  const app = await start({ 'A.md': TEXT, 'B.md': 'B' }, 'A');
  await app.edit();
  await app.blockSaves();
  await app.typeAtEnd(' Mine.');
  await expect(app.saveState).toHaveText('Kept on this device');
  await page.close();
  await new App(await context.newPage(), app.user).open('B');
  await app.expectFile('A.md').toBe(`${TEXT} Mine.`);
});

test('a draft survives a dropped connection', async ({ start, page, context }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  await context.setOffline(true);
  await app.typeAtEnd(' Offline.');
  await expect(app.saveState).toHaveText('Kept on this device');
  await expect(page.getByText('You are offline.')).toBeVisible();
  await context.setOffline(false);
  await app.expectFile('A.md').toBe(`${TEXT} Offline.`);
  await expect(page.getByText('You are offline.')).toBeHidden();
});

test('a save whose answer is lost is no conflict', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  await page.route('**/api/notes/**', async (route) => {
    if (route.request().method() === 'PUT') await route.fetch();
    await route.abort();
  });
  await app.typeAtEnd(' wor');
  await page.keyboard.press('ControlOrMeta+s');
  await app.expectFile('A.md').toContain(`${TEXT} w`);
  await app.typeAtEnd('ds');
  await page.unrouteAll({ behavior: 'wait' });
  await page.reload();
  await app.expectFile('A.md').toBe(`${TEXT} words`);
});

test('a draft waits out an expired sign-in, for its own user only', async ({
  start,
  page,
  context,
  signIn,
}) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  await context.clearCookies();
  await app.typeAtEnd(' Mine.');
  await expect(page.getByText('Your sign-in has expired.')).toBeVisible();
  await app.button('Sign in').click();
  await expect(page.getByRole('heading', { name: 'Sign in' })).toBeVisible();

  const other = new App(page, await signIn({ 'A.md': TEXT }));
  await other.open('A');
  await expect(other.note).toContainText('Last line.');
  await expect(other.note).not.toContainText('Mine.');

  await page.goto(await app.user.signInLink());
  await app.expectFile('A.md').toBe(`${TEXT} Mine.`);
  await other.expectFile('A.md').toBe(TEXT);
});

test('separate edits merge in place, and the cursor stays', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  const agent = await app.user.agent();
  await app.edit();
  const unblock = await app.blockSaves();
  await app.editor.getByText('Middle line.').click();
  await page.keyboard.press('End');
  await page.keyboard.type(' Before');
  await agent.call('write_note', { path: 'A', body: `New top.\n\n${TEXT}\n\nNew end.` });
  await expect(app.editor).toContainText('New end.');
  await unblock();
  await page.keyboard.type(' after.');
  await app
    .expectFile('A.md')
    .toBe('New top.\n\nFirst line.\n\nMiddle line. Before after.\n\nLast line.\n\nNew end.');
});

for (const [choice, ending, copy] of [
  ['Keep mine', 'Last line!', undefined],
  ['Take theirs', 'Last line?', undefined],
  ['Save mine as a copy', 'Last line?', TEXT.replace(/\.$/, '!')],
] as const) {
  test(`overlapping edits show both sides: ${choice}`, async ({ start, page }) => {
    const app = await start({ 'A.md': TEXT }, 'A');
    const agent = await app.user.agent({ name: 'Scribe' });
    await app.edit();
    const unblock = await app.blockSaves();
    await app.editor.press('ControlOrMeta+End');
    await page.keyboard.press('Backspace');
    await page.keyboard.type('!');
    await agent.call('write_note', { path: 'A', body: 'Their line.\n\nMiddle line.\n\nLast line?' });

    const sides = page.getByRole('region', { name: 'Conflicting changes' }).getByRole('figure');
    await expect(sides).toHaveText(['MineLast line!', 'Theirs (Scribe)Last line?']);
    await expect(page.getByText('The same text was changed by Scribe.')).toBeVisible();
    await unblock();
    await app.button(choice).click();
    await expect(app.saveState).toHaveText('Saved');
    await expect(app.editor).toContainText(ending);
    await app.expectFile('A.md').toBe(`Their line.\n\nMiddle line.\n\n${ending}`);
    await app.expectFile('A (copy).md').toBe(copy);
  });
}

test('text outlives its note being moved, then deleted', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  const agent = await app.user.agent();
  await app.edit();
  const unblock = await app.blockSaves();
  await app.typeAtEnd(' Mine');
  await agent.api.ok('POST', '/api/move', { path: 'A.md', new_path: 'Moved.md' });
  await expect(page).toHaveURL('/notes/Moved.md');
  await page.keyboard.type(' still.');
  await agent.call('delete_note', { path: 'Moved' });
  await expect(page.getByText('This note was deleted')).toBeVisible();
  await unblock();
  await app.button('Restore it').click();
  await app.expectFile('Moved.md').toBe(`${TEXT} Mine still.`);
});

test('an answer from before a deletion does not hide it', async ({ start, page }) => {
  const app = await start({ 'A.md': TEXT }, 'A');
  const person = await app.user.person();
  await page.route('**/api/notes/**', async (route) => {
    const response = await route.fetch();
    if ((await response.text()).includes('Changed.')) {
      await person.ok('DELETE', '/api/notes/A');
      await expect(app.row('A')).toBeHidden();
    }
    await route.fulfill({ response });
  });
  await person.ok('PUT', '/api/notes/A', { body: 'Changed.' });
  await expect(app.note).toContainText('Changed.');
  await expect(page.getByText('This note was deleted')).toBeVisible();
  await page.unrouteAll({ behavior: 'wait' });
});

test('a conflict in a note that was left is announced, also after a reload', async ({ start, page }) => {
  const app = await start({ 'A.md': 'Word', 'B.md': 'B' }, 'A');
  const agent = await app.user.agent();
  await app.edit();
  const unblock = await app.blockSaves();
  await app.typeAtEnd('ing');
  await app.row('B').click();
  await agent.call('write_note', { path: 'A', body: 'Worded' });
  const warning = page.getByText('Your changes to “A” are not saved yet.');
  await expect(warning).toBeVisible();
  await unblock();
  await page.reload();
  await app.button('Review').click();
  await expect(warning).toBeHidden();
  await app.button('Keep mine').click();
  await app.expectFile('A.md').toBe('Wording');
});

test('a save that hangs is given up and sent again', async ({ start, page }) => {
  await page.clock.install();
  const app = await start({ 'A.md': TEXT }, 'A');
  await app.edit();
  let isHanging = false;
  await page.route('**/api/notes/**', (route) => {
    if (isHanging || route.request().method() !== 'PUT') return route.continue();
    isHanging = true;
  });
  await app.typeAtEnd('!');
  await expect.poll(() => isHanging).toBe(true);
  await page.clock.fastForward(21_000);
  await app.expectFile('A.md').toBe(`${TEXT}!`);
});

test('a property being typed survives an agent’s change and a reload', async ({ start, page }) => {
  const app = await start({ 'A.md': '---\nstate: new\n---\nText.' }, 'A');
  const agent = await app.user.agent();
  await app.tab('Properties').click();
  const field = page.getByRole('complementary').getByRole('textbox', { name: 'state' });
  await field.fill('half typed');
  await agent.api.ok('PUT', '/api/notes/A', { content: '---\nstate: seen\n---\nTheir text.' });
  await expect(app.note).toContainText('Their text.');
  await expect(field).toHaveValue('half typed');
  await page.reload();
  await app.expectFile('A.md').toBe('---\nstate: half typed\n---\nTheir text.');
});
