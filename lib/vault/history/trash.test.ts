import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { hashOf } from '../../store/vault/content';
import { deleteFolder } from '../files/folders';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { readNote } from '../notes/read-note';
import { writeNote } from '../notes/write-note';
import { restoreNote } from './restore-note';
import { listTrash, purgeFromTrash, restoreFromTrash } from './trash';

const trashOf = async (local: LocalVault) => (await local.run(listTrash)).trash;
const isStored = async (local: LocalVault, text: string) =>
  (await (await local.store()).history.content(hashOf(Buffer.from(text)))) !== undefined;

async function replace(local: LocalVault, content: string) {
  await local.run(deleteNote, { path: 'Untitled' });
  await local.run(writeNote, { path: 'Untitled', content });
}

describe('a deleted note whose name is used again', () => {
  it('stays in the trash when the new note is renamed, and restores beside it', async () => {
    const local = await openVault({ 'Untitled.md': 'poem' });
    await replace(local, 'eggs');
    await local.run(moveNote, { path: 'Untitled', new_path: 'Shopping' });
    const trash = await trashOf(local);
    expect(trash).toMatchObject([{ path: 'Untitled.md' }]);
    await local.run(restoreFromTrash, { id: trash[0].id });
    expect([local.files(), await trashOf(local)]).toEqual([
      { 'Shopping.md': 'eggs', 'Untitled.md': 'poem' },
      [],
    ]);
    await expect(local.run(restoreFromTrash, { id: trash[0].id })).rejects.toMatchObject({
      code: 'not_found',
    });
  });

  it('is listed once for each time, in pages, and each is restored or purged alone', async () => {
    const local = await openVault({ 'Untitled.md': 'first' });
    for (const text of ['second', 'third', 'fourth']) await replace(local, text);
    await local.run(deleteNote, { path: 'Untitled' });
    const page = await local.run(listTrash, { limit: 2 });
    const [fourth, third, second, first] = [
      ...page.trash,
      ...(await local.run(listTrash, { cursor: page.next_cursor })).trash,
    ];
    for (const { id } of [fourth, second]) await local.run(purgeFromTrash, { id });
    expect([await isStored(local, 'fourth'), await isStored(local, 'second')]).toEqual([false, false]);
    expect(await trashOf(local)).toEqual([third, first]);
    for (const { id } of [third, first]) await local.run(restoreFromTrash, { id });
    expect([local.files(), await trashOf(local)]).toEqual([
      { 'Untitled.md': 'third', 'Untitled (restored).md': 'first' },
      [],
    ]);
  });

  it('is restored by the id that it had before, when both were done on disk', async () => {
    const local = await openVault({ 'Untitled.md': 'poem', 'Other.md': '' });
    rmSync(join(local.folder, 'Untitled.md'));
    await expect.poll(() => trashOf(local)).toHaveLength(1);
    const [{ id }] = await trashOf(local);
    writeFiles(local.folder, { 'Untitled.md': 'eggs' });
    await local.run(restoreFromTrash, { id });
    expect(local.files()).toMatchObject({ 'Untitled.md': 'eggs', 'Untitled (restored).md': 'poem' });
  });

  it('leaves the trash when its text is restored over the new note', async () => {
    const local = await openVault({ 'Untitled.md': 'poem' });
    await replace(local, 'eggs');
    await local.run(restoreNote, { path: 'Untitled', version: 1 });
    expect(await trashOf(local)).toEqual([]);
  });
});

describe.each([
  ['case', 'Plan.md', 'plan.md'],
  ['normal form', 'Pur\u00e9e.md', 'Pure\u0301e.md'],
  ['the case of their folders', 'Work/a.md', 'work/a.md'],
])('of two names that differ in %s', (_, kept, gone) => {
  const files = { [kept]: 'kept', [gone]: 'gone' };

  it.each([
    ['restore_note', (local) => local.run(restoreNote, { path: gone, version: 1 })],
    ['the trash', async (local) => local.run(restoreFromTrash, { id: (await trashOf(local))[0].id })],
    ['an undo', (local) => undoLatest(local)],
  ])('the deleted one never means the other, and comes back by %s', async (_, restore) => {
    const local = await openVault(files);
    await local.run(deleteNote, { path: gone }, { as: local.agent() });
    for (const operation of [deleteNote, readNote])
      await expect(local.run(operation, { path: gone })).rejects.toMatchObject({ code: 'not_found' });
    await restore(local);
    expect(local.files()).toEqual(files);
  });

  it('the one that was moved away does not mean the other', async () => {
    const local = await openVault(files);
    await local.run(moveNote, { path: gone, new_path: 'Elsewhere' });
    await expect(local.run(deleteNote, { path: gone })).rejects.toMatchObject({ code: 'not_found' });
  });

  it('the one that has only just appeared on disk is not taken for the other', async () => {
    const local = await openVault({ [kept]: 'kept' });
    writeFiles(local.folder, { [gone]: 'gone' });
    await local.run(deleteNote, { path: gone });
    expect(local.files()).toEqual({ [kept]: 'kept' });
  });
});

it('does not delete a folder in place of its deleted twin', async () => {
  const local = await openVault({ 'Work/a.md': 'kept', 'work/b.md': 'gone' });
  await local.run(deleteFolder, { path: 'work' });
  await expect(local.run(deleteFolder, { path: 'work' })).rejects.toMatchObject({ code: 'not_found' });
  expect(local.files()).toEqual({ 'Work/a.md': 'kept' });
});

it('still finds a note by the spelling that it had before a rename', async () => {
  const local = await openVault({ 'work/plan.md': 'text' });
  await local.run(moveNote, { path: 'work/plan', new_path: 'work/Plan' });
  await local.run(moveNote, { path: 'work', new_path: 'Work' });
  expect((await local.run(readNote, { path: 'work/plan' })).path).toBe('Work/Plan.md');
  expect((await local.run(writeNote, { path: 'work/new', body: '' })).path).toBe('Work/new.md');
});
