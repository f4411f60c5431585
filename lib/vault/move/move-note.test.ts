import { expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { deleteFolder } from '../files/folders';
import { getLinks } from '../find/get-links';
import { getTree } from '../find/tree-and-graph';
import { restoreNote } from '../history/restore-note';
import { moveNote } from './move-note';

it('rewrites links in their own style, with label and anchor', async () => {
  const links = (name: string, encoded: string) =>
    `---\npairs: "[[${name}]]"\n---\n[[${name}#Green|brew]] ![[${name}#^tip]] [x](${encoded}.md#Green)\n\n| a |\n|---|\n| [[${name}\\|a drink]] |\n\n\`[[Tea]]\`\n`;
  const local = await openVault({ 'Tea.md': '# Tea\n', 'Menu.md': links('Tea', 'Tea'), 'Other.md': 'none' });
  expect(await local.run(moveNote, { path: 'Tea', new_path: 'Hot tea' })).toMatchObject({
    path: 'Hot tea.md',
    version: 2,
    updated_notes: ['Menu.md'],
  });
  expect(local.files()).toEqual({
    'Hot tea.md': '# Tea\n',
    'Menu.md': links('Hot tea', 'Hot%20tea'),
    'Other.md': 'none',
  });
});

it("keeps a canvas's cards on their files, there and back", async () => {
  const canvas = (path: string, x = 0) =>
    `{"nodes":[\n\t{"file":${JSON.stringify(path)},"x":${x}},\n\t{"text":"{\\"file\\":\\"F/Tea.md\\"}"}\n]}`;
  const local = await openVault({
    'F/Tea.md': 't',
    'F/In.canvas': canvas('F/Tea.md'),
    'Map.canvas': canvas('F/Tea.md'),
  });
  await local.run(moveNote, { path: 'F', new_path: 'G "2"' }, { as: local.agent() });
  const moved = canvas('G "2"/Tea.md');
  expect(local.files()).toEqual({ 'G "2"/Tea.md': 't', 'G "2"/In.canvas': moved, 'Map.canvas': moved });

  writeFiles(local.folder, { 'Map.canvas': canvas('G "2"/Tea.md', 50) });
  expect((await undoLatest(local)).conflicts).toEqual([]);
  expect(local.files()).toEqual({
    'F/Tea.md': 't',
    'F/In.canvas': canvas('F/Tea.md'),
    'Map.canvas': canvas('F/Tea.md', 50),
  });
});

it('mends the relative links within the moved note', async () => {
  const local = await openVault({ 'a.md': '![](cup.png)', 'cup.png': 'png' });
  await local.run(moveNote, { path: 'a.md', new_path: 'Sub/' });
  expect(local.files()).toEqual({ 'Sub/a.md': '![](../cup.png)', 'cup.png': 'png' });
});

it("does not let a new name capture another note's links", async () => {
  const local = await openVault({
    'Far/Plan.md': '',
    'Near/Draft.md': '',
    'Near/Index.md': '[[Plan]] [[Draft]]',
  });
  await local.run(moveNote, { path: 'Near/Draft', new_path: 'Near/Plan' });
  const { links } = await local.run(getLinks, { path: 'Near/Index' });
  expect(links.map(({ target }) => target)).toEqual(['Far/Plan.md', 'Near/Plan.md']);
});

it('renames by case alone', async () => {
  const local = await openVault({ 'dir/plan.md': 'text' });
  await local.run(moveNote, { path: 'dir/plan.md', new_path: 'dir/Plan.md' });
  await local.run(moveNote, { path: 'dir', new_path: 'Dir' });
  expect(local.files()).toEqual({ 'Dir/Plan.md': 'text' });
});

it('moves an attachment', async () => {
  const local = await openVault({ 'cup.png': 'png', 'a.md': '![[cup.png|80]]' });
  await local.run(moveNote, { path: 'cup.png', new_path: 'Art/mug.png' });
  expect(local.files()).toEqual({ 'Art/mug.png': 'png', 'a.md': '![[mug.png|80]]' });
});

it.each([3, 60])('moves a folder of %i notes with its hidden files', async (count) => {
  const filesIn = (folder: string) => ({
    ...Object.fromEntries(
      Array.from({ length: count }, (_, n) => [`${folder}/Sub/n${n}.md`, `[next](n${(n + 1) % count}.md)`]),
    ),
    [`${folder}/.keep`]: '',
    'Index.md': `[[${folder}/Sub/n0]]`,
  });
  const local = await openVault(filesIn('Old'));
  expect(await local.run(moveNote, { path: 'Old', new_path: 'A/New' })).toMatchObject({
    updated_notes: ['Index.md'],
  });
  expect(local.files()).toEqual(filesIn('A/New'));
  expect((await local.run(getTree)).folders).toEqual(['A', 'A/New', 'A/New/Sub']);
});

it('tells a folder from a note of the same name', async () => {
  const local = await openVault({ 'Trip.md': 'note', 'Trip/day.md': 'day' });
  await local.run(moveNote, { path: 'Trip', new_path: 'Tour.md' });
  await local.run(moveNote, { path: 'Trip', new_path: 'Journey' });
  expect(local.files()).toEqual({ 'Tour.md': 'note', 'Journey/day.md': 'day' });
});

it.each([
  ['a', 'B', 'already_exists'],
  ['F', 'g', 'already_exists'],
  ['a', 'cup.png/a', 'already_exists'],
  ['F', 'f/Inner', 'invalid_path'],
  ['a', '.trash/a', 'invalid_path'],
  ['cup.png', 'cup.md', 'invalid_path'],
  ['nope', 'c', 'not_found'],
])('refuses to move %s to %s', async (path, new_path, code) => {
  const files = { 'a.md': 'a', 'b.md': '[[a]]', 'F/c.md': 'c', 'G/d.md': 'd', 'cup.png': 'png' };
  const local = await openVault(files);
  await expect(local.run(moveNote, { path, new_path })).rejects.toMatchObject({ code });
  expect(local.files()).toEqual(files);
});

it("mends links outside a token's folders without telling it", async () => {
  const local = await openVault({ 'Work/a.md': '', 'Private/diary.md': '[[a]]' });
  const as = local.agent({ folders: ['Work'] });
  expect(await local.run(moveNote, { path: 'Work/a', new_path: 'Work/b' }, { as })).toMatchObject({
    updated_notes: [],
    updated_count: 0,
  });
  expect(local.files()['Private/diary.md']).toBe('[[b]]');
  await expect(local.run(moveNote, { path: 'Work/b', new_path: 'Private/b' }, { as })).rejects.toMatchObject({
    code: 'forbidden',
  });
});

it("shows a limited token no other folder's path in the links that its move rewrites", async () => {
  const text = '[[Diary]] [[secret alias]] [real](../Private/Diary.md) [guess](../Private/None.md) [[b]]';
  const local = await openVault({
    'Work/a.md': text,
    'Work/b.md': '',
    'Private/Diary.md': '---\naliases: [secret alias]\n---\n',
  });
  const as = local.agent({ folders: ['Work'] });
  await local.run(moveNote, { path: 'Work/a', new_path: 'Work/Old/a' }, { as });
  await local.run(moveNote, { path: 'Work/b', new_path: 'Work/Old/Diary' }, { as });
  expect(local.files()['Work/Old/a.md']).toBe(
    text.replaceAll('../', '../../').replace('[[b]]', '[[Work/Old/Diary]]'),
  );
});

it('deletes a folder in a way that can be restored', async () => {
  const files = { 'F/a.md': 'a', 'F/Sub/cup.png': 'png', 'Fx.md': 'stays' };
  const local = await openVault(files);
  const { deleted } = await local.run(deleteFolder, { path: 'f' });
  expect(await local.run(getTree)).toEqual({ files: [{ path: 'Fx.md' }], folders: [] });
  for (const file of deleted) await local.run(restoreNote, file);
  expect(local.files()).toEqual(files);
});
