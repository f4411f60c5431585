import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { createServices } from '../../vault/core/services';
import { getBacklinks } from '../../vault/find/get-backlinks';
import { rebuildIndex } from '../../vault/health/index-health';
import { getHistory } from '../../vault/history/get-history';
import { listTrash } from '../../vault/history/trash';
import { readNote } from '../../vault/notes/read-note';

const text = (folder: string, fruit = 'quince') => `Boil the ${fruit} for an hour. See [[${folder}/Jars]].\n`;
const pathsOf = async (local: LocalVault, path: string) =>
  (await local.run(getHistory, { path })).revisions.map((revision) => revision.path);

async function whileStopped(local: LocalVault, change: () => void) {
  await local.services.close();
  change();
  local.services = createServices(local.services.config);
}

it.each<[string, (local: LocalVault) => Promise<unknown>]>([
  ['a read', (local) => local.run(readNote, { path: 'G/Jam' })],
  ['a scan', (local) => local.run(rebuildIndex)],
])('keeps the history of a note that was moved and edited on disk, when %s comes first', async (_, first) => {
  const local = await openVault({ 'F/Jam.md': text('F'), 'F/Jars.md': 'jars' });
  await whileStopped(local, () => {
    renameSync(join(local.folder, 'F'), join(local.folder, 'G'));
    writeFiles(local.folder, { 'G/Jam.md': text('G') });
  });
  await first(local);
  await local.run(rebuildIndex);
  expect(await pathsOf(local, 'G/Jam')).toEqual(['G/Jam.md', 'G/Jam.md', 'F/Jam.md']);
  expect((await local.run(readNote, { path: 'G/Jam' })).body).toBe(text('G'));
  expect((await local.run(readNote, { path: 'G/Jam', version: 1 })).body).toBe(text('F'));
  expect((await local.run(getBacklinks, { path: 'G/Jars' })).backlinks).toMatchObject([{ path: 'G/Jam.md' }]);
  expect((await local.run(listTrash)).trash).toEqual([]);
});

it('tells alike notes of one name apart by their folders', async () => {
  const local = await openVault({ 'F/a/Jam.md': text('F'), 'F/b/Jam.md': text('F', 'plum') });
  await whileStopped(local, () => {
    renameSync(join(local.folder, 'F'), join(local.folder, 'G'));
    writeFiles(local.folder, { 'G/a/Jam.md': text('G', 'plum') });
  });
  expect((await pathsOf(local, 'G/a/Jam')).at(-1)).toBe('F/a/Jam.md');
  expect((await pathsOf(local, 'G/b/Jam')).at(-1)).toBe('F/b/Jam.md');
});

it('leaves a deleted note in the trash when an unrelated one has its name', async () => {
  const local = await openVault({ 'F/Jam.md': text('F'), 'Other.md': 'other' });
  await whileStopped(local, () => {
    rmSync(join(local.folder, 'F/Jam.md'));
    writeFiles(local.folder, { 'G/Jam.md': 'The band plays on Fridays, from eight.\n' });
  });
  await local.run(rebuildIndex);
  expect(await pathsOf(local, 'G/Jam')).toEqual(['G/Jam.md']);
  expect((await local.run(listTrash)).trash).toMatchObject([{ path: 'F/Jam.md' }]);
});
