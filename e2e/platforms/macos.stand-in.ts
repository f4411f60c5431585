import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { getHistory } from '@/lib/vault/history/get-history';
import { moveNote } from '@/lib/vault/move/move-note';
import { listNotes } from '@/lib/vault/notes/list-notes';
import { writeNote } from '@/lib/vault/notes/write-note';
import { standIn } from '../support/foreign-disk.mjs';
import { openVault } from '../support/open-vault';

it("keeps a file's creation time through a write and a rewritten link, and still dates the change", async () => {
  const local = await openVault({ 'Tea.md': 'Tea', 'Index.md': '[[Tea]]' });
  const born = new Date('2020-01-02T03:04:05Z');
  for (const path of ['Tea.md', 'Index.md']) utimesSync(join(local.folder, path), born, born);
  await local.run(writeNote, { path: 'Tea.md', content: 'Chai' });
  await local.run(moveNote, { path: 'Tea.md', new_path: 'Chai.md' });
  expect(local.files()).toEqual({ 'Chai.md': 'Chai', 'Index.md': '[[Chai]]' });
  for (const path of ['Chai.md', 'Index.md']) {
    const { birthtime, mtime } = statSync(join(local.folder, path));
    expect([birthtime, mtime > born]).toEqual([born, true]);
  }
});

function useDecomposingDisk() {
  standIn.decomposes = true;
  onTestFinished(() => void Object.assign(standIn, { decomposes: false, fault: undefined }));
}

it('has one note, with its history, on a disk that stores names decomposed', async () => {
  const local = await openVault({ 'a.png': '' });
  useDecomposingDisk();
  const [path, stored] = ['NFC', 'NFD'].map((form) => 'Été/Café.md'.normalize(form));
  await local.run(writeNote, { path, content: 'One' });
  await expect.poll(async () => (await local.run(listNotes)).notes).toMatchObject([{ path: stored }]);
  expect(await local.run(writeNote, { path, content: 'Two' })).toMatchObject({ path: stored });
  const { revisions } = await local.run(getHistory, { path });
  expect(revisions.map(({ action }) => action)).toEqual(['update', 'move', 'create']);
});

it('takes back a failed move on a disk that stores names decomposed', async () => {
  const files = { 'Tea.md': 'Tea', 'Index.md': '[[Tea]]' };
  const local = await openVault(files);
  useDecomposingDisk();
  standIn.fault = (call, path) => (call === 'rename' && path.endsWith('Index.md') ? 'EIO' : undefined);
  const move = local.run(moveNote, { path: 'Tea.md', new_path: 'Th\u00e9.md' });
  await expect(move).rejects.toMatchObject({ code: 'storage_full' });
  expect(local.files()).toEqual(files);
});
