import { type App, expect, test } from './app';

const note = (yaml: string, body = 'Text.'): string => `---\n${yaml}\n---\n${body}`;
const types = (declared: object) => ({ '.obsidian/types.json': JSON.stringify({ types: declared }) });
const row = (app: App, name: string) => app.note.getByRole('group', { name, exact: true });
const field = (app: App, name: string) => app.note.getByRole('textbox', { name, exact: true });
const option = (app: App, name: string) => app.page.getByRole('option', { name, exact: true });

for (const mode of ['reading', 'live preview']) {
  test.describe(`in ${mode}`, () => {
    async function enter(app: App): Promise<App> {
      if (mode !== 'reading') await app.edit();
      await expect(app.note.locator('[aria-busy=true]')).toHaveCount(0);
      return app;
    }

    test('Mod+; adds properties to a note that has none', async ({ start }) => {
      const app = await enter(await start({ 'A.md': 'Text.', ...types({ director: 'multitext' }) }, 'A'));
      await app.keys('{Mod+;}cups{Enter}');
      await app.expectFile('A.md').toBe(note('cups:'));
      await app.keys(
        '2{Enter}{Mod+;}director{Enter}Ridley{Enter}{Mod+;}unwanted{Escape}{Mod+;}cups{Tab}0{Enter}',
      );
      await app.expectFile('A.md').toBe(note('cups: 20\ndirector:\n  - Ridley'));
      await expect(row(app, 'New property')).toHaveCount(0);
    });

    test('each type has its field, and only its own lines change', async ({ start, page }) => {
      const yaml = (title: string, year: string, seen: string, at: string, done: string, tags: string) =>
        note(
          `zip: 01234 # keep\ntitle: '${title}'\nyear: ${year}\nseen: ${seen}\nat: ${at}\ndone:${done}\ntags: [${tags}]`,
        );
      const before = yaml('Alien', '1979', '2020-08-21', '2020-08-21T10:30:00', '', 'film, old');
      const app = await enter(await start({ 'A.md': before, ...types({ done: 'checkbox' }) }, 'A'));
      await field(app, 'title').click({ position: { x: 3, y: 12 } });
      await app.keys('An ');
      await field(app, 'year').click();
      await app.keys('{Backspace}{Backspace}86{Enter}');
      await app.keys('{ArrowDown}{ArrowRight}12242026{Enter}{ArrowDown}{ArrowRight}01{Enter}');
      await row(app, 'done').getByRole('checkbox').click();
      await app.note.getByRole('button', { name: 'Remove old' }).click();
      await app.keys('{ArrowRight}#space{Enter}');
      await app
        .expectFile('A.md')
        .toBe(yaml('An Alien', '1986', '2026-12-24', '2020-01-21T10:30:00', ' true', 'film, space'));

      // Half a date erases nothing, and a click opens the picker and no note.
      await row(app, 'seen').press('ArrowRight');
      await app.keys('{Backspace}{Enter}');
      await expect(field(app, 'seen')).toHaveValue('2026-12-24');
      await field(app, 'seen').click();
      await expect(page.locator('input:open')).toHaveCount(1);
      await page.keyboard.press('Escape');
      await app.expectFile('2026-12-24.md').toBeUndefined();
      await app.button('Open the daily note of 2026-12-24').click();
      await app.expectFile('2026-12-24.md').toBe('');
    });

    test('keys move, rename, select, remove and undo', async ({ start }) => {
      const app = await enter(await start({ 'A.md': note('a: 1 # one\nb: 2\nc: 3\nd: 4') }, 'A'));
      await field(app, 'a').click();
      await app.keys('{Escape}{ArrowLeft}x{Enter}{Escape}{Tab}{Shift+ArrowDown}{Mod+Backspace}');
      await app.expectFile('A.md').toBe(note('ax: 1 # one\nd: 4'));
      await expect(row(app, 'd')).toBeFocused();
      await app.keys('{Mod+z}');
      await app.expectFile('A.md').toBe(note('ax: 1 # one\nb: 2\nc: 3\nd: 4'));
      await app.keys('{Mod+Shift+z}');
      await app.expectFile('A.md').toBe(note('ax: 1 # one\nd: 4'));
      await app.keys('{ArrowLeft}{Backspace}ax{Enter}');
      await expect(app.page.getByText('already has a property "ax"')).toBeVisible();
      await app.keys('{Escape}{Mod+a}{Mod+Backspace}');
      await app.expectFile('A.md').toBe('Text.');
    });

    test('a value being typed is saved when its note goes from view', async ({ start, page }) => {
      const app = await enter(await start({ 'A.md': note('state:\ncast:\n  - Ann') }, 'A'));
      await field(app, 'state').click();
      await app.keys('draft{Alt+t}');
      await app.expectFile('A.md').toBe(note('state: draft\ncast:\n  - Ann'));
      await app.keys('{Alt+w}');
      await field(app, 'Add to cast').focus();
      await app.keys('Bo{Mod+e}');
      await app.expectFile('A.md').toBe(note('state: draft\ncast:\n  - Ann\n  - Bo'));
      await field(app, 'state').click();
      await app.keys('s{Alt+w}');
      await app.expectFile('A.md').toBe(note('state: drafts\ncast:\n  - Ann\n  - Bo'));
      await expect(page.getByRole('alert').filter({ hasText: /./ })).toHaveCount(0);
    });
  });
}

test('arrows lead from the body to the properties and back, and the body undoes a property', async ({
  start,
}) => {
  const app = await start({ 'A.md': note('a: 1\nb: x', 'One\nTwo') }, 'A');
  await app.edit();
  await app.keys('{Mod+End}{ArrowUp}');
  await expect(app.editor).toBeFocused();
  await app.keys('{ArrowUp}');
  await expect(row(app, 'b')).toBeFocused();
  await app.keys('{ArrowUp}{ArrowRight}0{Enter}{ArrowDown}{ArrowDown}!');
  await app.expectFile('A.md').toBe(note('a: 10\nb: x', '!One\nTwo'));
  await app.keys('{Mod+z}{Mod+z}');
  await app.expectFile('A.md').toBe(note('a: 1\nb: x', 'One\nTwo'));
  await app.keys('{ArrowUp}{ArrowUp}{Alt+ArrowDown}');
  await expect(app.editor).toBeFocused();
});

test('names, values, tags and links are completed, and a type comes from other notes', async ({
  start,
  page,
}) => {
  const other = note('status: reading\ngenres:\n  - Jazz\ntags: [music]');
  const app = await start({ 'A.md': 'Text.', 'Kind of Blue.md': other }, 'A');
  await app.edit();
  await app.keys('{Mod+;}stat');
  await expect(option(app, 'status')).toBeVisible();
  await app.keys('{ArrowDown}{Enter}');
  await option(app, 'reading').click();
  await app.keys('{Mod+;}genres{Enter}Ja');
  await expect(option(app, 'Jazz')).toBeVisible();
  await app.keys('{ArrowDown}{Enter}[[kind{Enter}{Mod+;}tags{Enter}mu');
  await option(app, 'music').click();
  await app.keys('{Mod+;}see{Enter}also [[blue{Enter} too{Enter}');
  const lists = 'genres:\n  - Jazz\n  - "[[Kind of Blue]]"\ntags:\n  - music';
  await app.expectFile('A.md').toBe(note(`status: reading\n${lists}\nsee: also [[Kind of Blue]] too`));

  await app.button('#music').click();
  await expect(page.getByRole('searchbox')).toHaveValue('tag:#music');
  await row(app, 'see').getByRole('link').click();
  await expect(page).toHaveURL(/Kind%20of%20Blue/);
});

test('a list’s items are edited and removed by keys', async ({ start }) => {
  const app = await start(
    { 'A.md': note('cast:\n  - "Ann" # lead\n  - Bo\n  - 3\nsolo: Cy'), ...types({ solo: 'multitext' }) },
    'A',
  );
  await field(app, 'Add to cast').focus();
  await app.keys(
    '{ArrowLeft}{Enter}4{Enter}{Backspace}{ArrowLeft}{Backspace}{Escape}{ArrowDown}{ArrowRight}Di{Enter}',
  );
  await app.expectFile('A.md').toBe(note('cast:\n  - "Ann" # lead\n  - 4\nsolo:\n  - Cy\n  - Di'));
});

test('values that no field holds are shown and kept, and a type can be chosen', async ({ start, page }) => {
  const odd = 'place:\n  city: Kyoto\nyear: about 1980\nseen: "[[2024]]"';
  const app = await start(
    { 'A.md': note(`${odd}\ncount: "3"`), ...types({ year: 'number', seen: 'date' }) },
    'A',
  );
  await expect(field(app, 'year')).toHaveValue('about 1980');
  await expect(app.button('Options for year')).toHaveAttribute('title', /not of the type Number/);
  await expect(row(app, 'place')).toContainText('{"city":"Kyoto"}');
  await row(app, 'place').focus();
  await app.keys('{Enter}{ArrowDown}{Enter}{Enter}{ArrowDown}{Enter}{Enter}');
  await app.button('Options for count').click();
  await page.getByRole('menuitem', { name: 'Number' }).click();
  await app.expectFile('A.md').toBe(note(`${odd}\ncount: 3`));
  await app.button('Options for count').click();
  await page.getByRole('menuitem', { name: 'Remove' }).click();
  await app.expectFile('A.md').toBe(note(odd));
});

test('the first click and keys are kept while the fields load, and nothing moves', async ({
  start,
  page,
}) => {
  const yaml = `cast: [${'Someone Else, '.repeat(9)}Z]\ntags: [a, b]\nseen: 2020-08-21\nabout: ${'word '.repeat(40)}end\nok: true`;
  const app = await start({ 'A.md': note(`${yaml}\nstate: new`) });
  let letLoad = (): void => {};
  const loading = new Promise<void>((resolve) => (letLoad = resolve));
  await page.route('**/_next/static/**/*.js', (route) => loading.then(() => route.continue()));
  await app.row('A').click();
  await expect(row(app, 'Properties')).toHaveAttribute('aria-busy', 'true');
  await page.evaluate(() => document.fonts.ready);
  const before = await app.note.getByText('Text.').boundingBox();
  await row(app, 'state').getByText('new').click();
  await app.keys('er');
  letLoad();
  await expect(field(app, 'state')).toBeFocused();
  expect(await app.note.getByText('Text.').boundingBox()).toEqual(before);
  await app.keys('{Enter}');
  await app.expectFile('A.md').toBe(note(`${yaml}\nstate: newer`));
});

test('the right pane takes over where the note shows no fields', async ({ start, page }) => {
  const settings = { '.obsidian/app.json': '{"propertiesInDocument":"source"}' };
  const app = await start({ 'A.md': note('a: 1'), ...settings }, 'A');
  await app.edit();
  await expect(app.editor).toContainText('a: 1');
  await app.keys('{Mod+;}b{Enter}two{Enter}');
  await expect(page.getByRole('complementary').getByRole('group', { name: 'b', exact: true })).toBeFocused();
  await app.expectFile('A.md').toBe(note('a: 1\nb: two'));
  await expect(row(app, 'Properties')).toHaveCount(0);
});

test('Mod+; keeps the keys while the editor loads, and in source mode', async ({ start }) => {
  const app = await start({ 'A.md': 'Text.' }, 'A');
  await app.keys('{Mod+e}{Mod+;}a{Enter}1{Enter}');
  await app.expectFile('A.md').toBe(note('a: 1'));
  await expect(row(app, 'a')).toBeFocused();
  await app.edit('Source');
  await app.keys('{Mod+;}b{Enter}2{Enter}');
  await app.expectFile('A.md').toBe(note('a: 1\nb: 2'));
});

test('broken frontmatter takes no property', async ({ start, page }) => {
  const app = await start({ 'A.md': note('a: [oops') }, 'A');
  await app.keys('{Mod+;}');
  await expect(page.getByText('Correct it in the note’s source first.')).toBeVisible();
  await app.expectFile('A.md').toBe(note('a: [oops'));
});
