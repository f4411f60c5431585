import { randomBytes } from 'node:crypto';
import { renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { DEPARTURES, UNAVAILABLE } from '@/e2e/support/absences';
import { openVault } from '@/e2e/support/open-vault';
import { unzip } from '@/e2e/support/zip';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { exportVault } from './export-vault';

/** The first file is more than the stream buffers, so the others are opened only once it is read. */
const FILES = {
  '0.png': randomBytes(2_000_000),
  'F/.hidden': 'hidden',
  'F/a.md': 'a',
  'F/cup.png': 'png',
  'z.md': '[[F/a]]',
};

it.each([
  [
    'a note is moved, and links to it rewritten',
    (local) => local.run(moveNote, { path: 'F/a', new_path: 'b' }),
  ],
  ['a folder is moved', (local) => local.run(moveNote, { path: 'F', new_path: 'G' })],
  ['an attachment is deleted', (local) => local.run(deleteNote, { path: 'F/cup.png' })],
  ['a folder is moved on disk', (local) => renameSync(join(local.folder, 'F'), join(local.folder, 'G'))],
  ['a note is deleted on disk', (local) => rmSync(join(local.folder, 'z.md'))],
  [
    'the vault is closed after a move',
    (local) => local.run(moveNote, { path: 'F', new_path: 'G' }).then(() => local.restart()),
  ],
])('gives the files as they were at its start when %s meanwhile', async (_, change) => {
  const local = await openVault(FILES);
  const before = local.files('latin1');
  const zip = await local.run(exportVault);
  await change(local);
  expect(await unzip(await buffer(zip), 'latin1')).toEqual(before);
});

it('leaves out a file of which no copy is left', async () => {
  const local = await openVault(FILES);
  const zip = await local.run(exportVault);
  rmSync(join(local.folder, 'F/.hidden'));
  expect(Object.keys(await unzip(await buffer(zip)))).toEqual(['0.png', 'F/a.md', 'F/cup.png', 'z.md']);
});

it('fails rather than pass for whole when the folder goes meanwhile', async () => {
  const local = await openVault(FILES);
  const zip = await local.run(exportVault);
  DEPARTURES['leaves a bare mount point'](local.folder);
  await expect(buffer(zip)).rejects.toMatchObject(UNAVAILABLE);
});
