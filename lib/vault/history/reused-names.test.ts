import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { hashOf } from '../../store/vault/content';
import { deleteFolder } from '../files/folders';
import { rebuildIndex } from '../health/index-health';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { writeNote } from '../notes/write-note';
import { getHistory } from './get-history';
import { purgeHistory } from './purge-history';
import { restoreNote } from './restore-note';
import { listTrash, restoreFromTrash } from './trash';

const trashOf = async (local: LocalVault) => (await local.run(listTrash)).trash;
const isStored = async (local: LocalVault, text: string) =>
  (await (await local.store()).history.content(hashOf(Buffer.from(text)))) !== undefined;

async function restoreAll(local: LocalVault) {
  for (const { id } of await trashOf(local)) await local.run(restoreFromTrash, { id });
}

describe('a deleted note whose name was used by a note since renamed', () => {
  async function reused() {
    const local = await openVault({ 'Untitled.md': 'poem' });
    await local.run(deleteNote, { path: 'Untitled' });
    for (const content of ['password', 'eggs']) await local.run(writeNote, { path: 'Untitled', content });
    await local.run(moveNote, { path: 'Untitled', new_path: 'Shopping' });
    return local;
  }

  it.each([false, true])(
    "outlives a purge of that note's history (after a restore: %s)",
    async (restores) => {
      const local = await reused();
      if (restores) {
        await local.run(writeNote, { path: 'Shopping', content: 'milk' });
        await local.run(restoreNote, { path: 'Shopping', version: 4 });
      }
      const { warnings } = await local.run(purgeHistory, { path: 'Shopping' });
      expect(warnings).toMatchObject([{ code: 'kept_in_trash' }]);
      expect(await isStored(local, 'password')).toBe(false);
      await restoreAll(local);
      expect(local.files()).toEqual({ 'Shopping.md': 'eggs', 'Untitled.md': 'poem' });
    },
  );

  it('is purged alone by its own path', async () => {
    const local = await reused();
    await local.run(purgeHistory, { path: 'Untitled' });
    expect([await isStored(local, 'poem'), await isStored(local, 'password')]).toEqual([false, true]);
    await expect(local.run(purgeHistory, { path: 'Untitled' })).rejects.toMatchObject({ code: 'not_found' });
  });

  it('is found and restored by an agent, and then leaves the trash', async () => {
    const local = await reused();
    const as = local.agent();
    const { revisions } = await local.run(getHistory, { path: 'Untitled' }, { as });
    expect(revisions.at(-1)).toMatchObject({ version: 1, path: 'Untitled.md' });
    await local.run(restoreNote, { path: 'Untitled', version: 1 }, { as });
    expect([local.files(), await trashOf(local)]).toEqual([
      { 'Shopping.md': 'eggs', 'Untitled.md': 'poem' },
      [],
    ]);
  });
});

it('restores from the trash into a folder that was renamed since', async () => {
  const local = await openVault({ 'F/a.md': '[up](../Top.md)', 'F/b.md': 'b', 'Top.md': '' });
  await local.run(deleteNote, { path: 'F/a' });
  await local.run(moveNote, { path: 'F', new_path: 'G/H' });
  await restoreAll(local);
  expect(local.files()).toEqual({ 'G/H/a.md': '[up](../../Top.md)', 'G/H/b.md': 'b', 'Top.md': '' });
});

it.each<[string, (folder: string) => void]>([
  ['a file', (folder) => writeFiles(folder, { F: 'file' })],
  ['a symbolic link', (folder) => symlinkSync('G', join(folder, 'F'))],
])("restores from the trash beside %s that has taken its folder's name", async (_, block) => {
  const local = await openVault({ 'F/a.md': 'a', 'F/b.md': 'b', 'G/c.md': 'c' });
  await local.run(deleteFolder, { path: 'F' });
  block(local.folder);
  await local.run(rebuildIndex);
  await restoreAll(local);
  expect(local.files()).toMatchObject({ 'F (restored)/a.md': 'a', 'F (restored)/b.md': 'b' });
});
