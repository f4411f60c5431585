import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readAttachment } from '@/lib/vault/files/attachments';
import { createFolder } from '@/lib/vault/files/folders';
import { importVault } from '@/lib/vault/import/import-vault';
import { moveNote } from '@/lib/vault/move/move-note';
import { deleteNote } from '@/lib/vault/notes/delete-note';
import { editNote } from '@/lib/vault/notes/edit-note';
import { readNote } from '@/lib/vault/notes/read-note';
import { writeNote } from '@/lib/vault/notes/write-note';
import { standIn, STUCK } from '../support/foreign-disk.mjs';
import { openVault } from '../support/open-vault';
import { makeZip } from '../support/zip';

const FILES = { 'Tea.md': 'Tea', 'Index.md': '[[Tea]]' };

function setFault(fault: (call: string, path: string) => string | undefined) {
  standIn.fault = fault;
  onTestFinished(() => void (standIn.fault = undefined));
}

it('refuses streams, devices, short names and trailing dots and spaces', async () => {
  const local = await openVault(FILES);
  const names = ['Tea.md::$DATA', 'Tea.md:x', 'Tea.md.', 'Tea.md ', 'a./b', 'GIT~1/config', 'LONGNA~1.PNG'];
  for (const path of [...names, 'NUL', 'a/con.tar.gz', 'aux .md', 'COM¹.md', 'CONOUT$']) {
    for (const operation of [readAttachment, createFolder])
      await expect(local.run(operation, { path }), path).rejects.toMatchObject({ code: 'invalid_path' });
  }
});

it.each(['EPERM', 'EACCES', 'EBUSY'])('reads, writes, moves and deletes through a brief %s', async (code) => {
  const local = await openVault(FILES);
  const counts = new Map<string, number>();
  setFault((call, path) => {
    counts.set(call + path, (counts.get(call + path) ?? 0) + 1);
    return counts.get(call + path) === 1 ? code : undefined;
  });
  expect(await local.run(readNote, { path: 'Tea.md' })).toMatchObject({ body: 'Tea' });
  await local.run(writeNote, { path: 'Tea.md', content: 'Chai' });
  await local.run(moveNote, { path: 'Tea.md', new_path: 'Chai.md' });
  await local.run(deleteNote, { path: 'Chai.md' });
  setFault(() => undefined);
  expect(local.files()).toEqual({ 'Index.md': '[[Chai]]' });
});

it('answers busy and takes the whole change back while a file stays held', async () => {
  const local = await openVault(FILES);
  setFault((call, path) => (call === 'rename' && path.endsWith('Index.md') ? 'EPERM' : undefined));
  const move = () => local.run(moveNote, { path: 'Tea.md', new_path: 'Chai.md' });
  await expect(move()).rejects.toMatchObject({ code: 'busy' });
  expect(local.files()).toEqual(FILES);
  standIn.fault = undefined;
  expect(await move()).toMatchObject({ status: 'ok', updated_count: 1 });
});

it('imports the other files while one stays held', async () => {
  const local = await openVault(FILES);
  const source = join(local.data, 'in.zip');
  writeFileSync(source, makeZip({ [`${STUCK}.md`]: 'One', 'Free.md': 'Two' }));
  expect(await local.run(importVault, { source })).toMatchObject({
    imported: 1,
    skipped: [{ path: `${STUCK}.md`, reason: expect.stringContaining('Another program') }],
  });
});

it('keeps what the program that held a note saved in it', async () => {
  const local = await openVault(FILES);
  setFault((call) => {
    if (call !== 'rename') return undefined;
    standIn.fault = () => undefined;
    writeFileSync(join(local.folder, 'Tea.md'), 'Saved by an editor\n');
    return 'EPERM';
  });
  await local.run(editNote, { path: 'Tea.md', operation: 'append', text: 'Added' });
  expect(local.files()['Tea.md']).toMatch(/^Saved by an editor\s+Added/);
});
