import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readAttachment, writeAttachment } from '@/lib/vault/files/attachments';
import { createFolder } from '@/lib/vault/files/folders';
import { getHistory } from '@/lib/vault/history/get-history';
import { importVault } from '@/lib/vault/import/import-vault';
import { moveNote } from '@/lib/vault/move/move-note';
import { deleteNote } from '@/lib/vault/notes/delete-note';
import { listNotes } from '@/lib/vault/notes/list-notes';
import { readNote } from '@/lib/vault/notes/read-note';
import { writeNote } from '@/lib/vault/notes/write-note';
import type { LocalVault } from '../support/local';
import { openVault } from '../support/open-vault';
import { snapshot, undoLatest } from '../support/oversight';
import { makeZip } from '../support/zip';

const IS_MAC = process.env.STAND_IN === 'darwin';

/** What is renamed, to what, and the note's path before and after. */
const RENAMES = [
  ['plan.md', 'Plan.md', 'plan.md', 'Plan.md'],
  ['work', 'Work', 'work/deep/plan.md', 'Work/deep/plan.md'],
  ['план.md', 'План.md', 'план.md', 'План.md'],
  ...(IS_MAC
    ? [
        ['Caf\u00e9.md', 'Cafe\u0301.md', 'Caf\u00e9.md', 'Cafe\u0301.md'],
        ['\u304b\u3099', '\u304c', '\u304b\u3099/plan.md', '\u304c/plan.md'],
      ]
    : []),
];

async function listed(local: LocalVault) {
  const { files, folders } = await (await local.store()).index.tree([]);
  return { files: files.map(({ path }) => path), folders };
}

function only(path: string) {
  const names = path.split('/');
  return { files: [path], folders: names.slice(1).map((_, at) => names.slice(0, at + 1).join('/')) };
}

async function actions(local: LocalVault, path: string) {
  return (await local.run(getHistory, { path })).revisions.map(({ action }) => action).reverse();
}

describe.each(RENAMES)('respelling %s as %s', (from, to, before, after) => {
  const rename = (local: LocalVault) => renameSync(join(local.folder, from), join(local.folder, to));

  it('on disk gives one note with its history, under either spelling', async () => {
    const local = await openVault({ [before]: 'One' });
    rename(local);
    await expect.poll(() => listed(local)).toEqual(only(after));
    expect(await local.run(readNote, { path: before })).toMatchObject({ path: after, body: 'One' });
    expect(await actions(local, after)).toEqual(['create', 'move']);
    expect(await listed(local)).toEqual(only(after));
  });

  it('keeps the history of a note that was also rewritten while Tephra was stopped', async () => {
    const local = await openVault({ [before]: '' });
    await local.restart(() => {
      rename(local);
      writeFileSync(join(local.folder, after), 'Nothing like it');
    });
    expect(await actions(local, after)).toEqual(['create', 'move', 'update']);
    expect(await local.run(readNote, { path: before })).toMatchObject({ path: after });
    expect(await listed(local)).toEqual(only(after));
  });

  it('leaves no ghost when the note is deleted by its old name before the watcher reports', async () => {
    const local = await openVault({ [before]: 'One', 'other.png': '' });
    rename(local);
    await local.run(deleteNote, { path: before });
    await expect.poll(() => listed(local)).toEqual({ ...only(after), files: ['other.png'] });
  });

  it('by a move can be undone', async () => {
    const local = await openVault({ [before]: 'One' });
    const original = snapshot(local);
    await local.run(moveNote, { path: from, new_path: to }, { as: local.agent() });
    expect([local.files(), await listed(local)]).toEqual([{ [after]: 'One' }, only(after)]);
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect([snapshot(local), await listed(local)]).toEqual([original, only(before)]);
  });
});

it('undoes a run that replaced a note with one spelled otherwise', async () => {
  const local = await openVault({ 'plan.md': 'Old', 'other.md': '' });
  await local.run(deleteNote, { path: 'plan.md' }, { as: local.agent() });
  await local.run(writeNote, { path: 'PLAN.md', content: 'New' }, { as: local.agent() });
  expect((await undoLatest(local)).conflicts).toEqual([]);
  expect(local.files()).toEqual({ 'plan.md': 'Old', 'other.md': '' });
});

it('records a file under the spelling on disk when it is read before the watcher reports', async () => {
  const local = await openVault({ 'other.md': '' });
  writeFileSync(join(local.folder, 'Plan.md'), 'One');
  expect(await local.run(readNote, { path: 'plan.md' })).toMatchObject({ path: 'Plan.md', version: 1 });
});

it('refuses an alias of a hidden folder for reads, writes, moves and imports', async () => {
  const alias = IS_MAC ? '\u200c.obsidian' : 'OBSIDI~1';
  const files = { '.obsidian/app.json': '{}', '.obsidian/note.md': 'Hidden', 'a.md': 'A' };
  const local = await openVault(files);
  const calls = [
    [readAttachment, { path: `${alias}/app.json` }],
    [readNote, { path: `${alias}/note.md` }],
    [writeNote, { path: `${alias}/new.md`, content: '' }],
    [writeAttachment, { path: `${alias}/app.json`, bytes: Buffer.from('[]') }],
    [createFolder, { path: `${alias}/plugins` }],
    [deleteNote, { path: `${alias}/note.md` }],
    [moveNote, { path: alias, new_path: 'Shown' }],
    [moveNote, { path: 'a.md', new_path: `${alias}/a.md` }],
  ] as const;
  for (const [operation, input] of calls)
    await expect(local.run(operation, input, { as: local.agent() })).rejects.toMatchObject({
      code: 'invalid_path',
    });

  const source = join(local.data, 'in.zip');
  writeFileSync(source, makeZip({ [`${alias}/plugins/main.js`]: '', 'a.md': 'A' }));
  expect(await local.run(importVault, { source })).toMatchObject({ imported: 0, unchanged: 1 });
  expect(local.files()).toEqual(files);
  expect((await local.run(listNotes)).notes).toMatchObject([{ path: 'a.md' }]);
});
