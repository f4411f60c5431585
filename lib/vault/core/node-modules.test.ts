import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, undoLatest } from '@/e2e/support/oversight';
import {
  acceptLatest,
  append,
  type Call,
  move,
  remove,
  removeFolder,
  runAll,
  write,
} from '@/e2e/support/run-calls';
import { unzip } from '@/e2e/support/zip';
import { readAttachment, writeAttachment } from '../files/attachments';
import { exportVault } from '../files/export-vault';
import { createFolder } from '../files/folders';
import { getLinks } from '../find/get-links';
import { searchNotes } from '../find/search-notes';
import { getTree } from '../find/tree-and-graph';
import { getIndexHealth, rebuildIndex } from '../health/index-health';
import { getHistory } from '../history/get-history';
import { listTrash, restoreFromTrash } from '../history/trash';
import { getOutline } from '../notes/get-outline';
import { readNote } from '../notes/read-note';
import { rejectRun } from '../review/decide';

const README = 'App/node_modules/pad/README.md';
const FILES = { 'Pump.md': 'pump', 'App/Plan.md': 'plan', [README]: '# Pad\n\ngasket [[Pump]]\n' };

async function expectUnindexed(local: LocalVault) {
  expect(JSON.stringify(await local.run(getTree))).not.toContain('node_modules/');
  expect((await local.run(searchNotes, { query: 'gasket' })).results).toEqual([]);
}

describe('a file in node_modules', () => {
  it('is read by its path as it is on disk, and that does not index it', async () => {
    const local = await openVault(FILES);
    const first = await local.run(readNote, { path: README });
    expect(first).toMatchObject({ title: 'Pad', content: FILES[README] });
    expect(await local.run(readNote, { path: README, version: first.version })).toEqual(first);
    expect((await local.run(getOutline, { path: README })).headings).toHaveLength(1);
    expect(await text(await (await local.run(readAttachment, { path: README })).stream())).toBe(
      FILES[README],
    );

    writeFiles(local.folder, { [README]: 'new gasket', 'node_modules/late.md': 'gasket' });
    const second = await local.run(readNote, { path: README });
    expect([second.body, second.version === first.version]).toEqual(['new gasket', false]);
    await local.run(rebuildIndex);
    await expectUnindexed(local);
    expect((await local.run(getIndexHealth)).note_count).toBe(2);
  });

  it("is out of reach beyond a token's folders, or behind a dot", async () => {
    const local = await openVault({ ...FILES, 'node_modules/.cache/a.md': 'a' });
    const as = local.agent({ folders: ['Other'] });
    await expect(local.run(readNote, { path: README }, { as })).rejects.toMatchObject({ code: 'forbidden' });
    await expect(local.run(readNote, { path: 'node_modules/.cache/a' })).rejects.toThrow(/hidden/);
  });

  it('is not rewritten by a move, goes with its folder, outlasts its deletion and is exported', async () => {
    const local = await openVault(FILES);
    await runAll(local, [move('Pump', 'Well'), move('App', 'Site'), removeFolder('Site')]);
    const left = { 'Well.md': 'pump', 'Site/node_modules/pad/README.md': FILES[README] };
    expect(local.files()).toEqual(left);
    expect(await unzip(Buffer.concat(await (await local.run(exportVault)).toArray()))).toEqual(left);
  });

  it('cannot be changed, made or proposed', async () => {
    const local = await openVault(FILES);
    const calls: Call[] = [
      write(README, 'x'),
      write('Node_Modules/new', 'x'),
      append(README, 'x'),
      remove(README),
      move(README, 'Out'),
      move('Pump', 'node_modules/'),
      move('App', 'node_modules'),
      removeFolder('App/node_modules/pad'),
      [createFolder, { path: 'node_modules' }],
      [writeAttachment, { path: 'node_modules/a.png', bytes: Uint8Array.of(1) }],
    ];
    for (const as of [local.owner, local.agent({ access: 'propose' })])
      for (const call of calls)
        await expect(runAll(local, [call], as)).rejects.toThrow(/can be read, but not changed/);
    await expect(runAll(local, [move('App/node_modules', 'Out')])).rejects.toMatchObject({
      code: 'not_found',
    });
    expect(local.files()).toEqual(FILES);
    await expectUnindexed(local);
  });
});

it('treats a note called node_modules like any other', async () => {
  const local = await openVault({ 'node_modules/a.md': 'a', 'my_node_modules/b.md': 'why so big' });
  await runAll(local, [write('node_modules', 'Why so big?'), append('node_modules', 'Nobody knows.')]);
  expect((await local.run(searchNotes, { query: 'big' })).results).toHaveLength(2);
  expect((await local.run(getHistory, { path: 'node_modules' })).revisions).toHaveLength(2);
  await runAll(local, [move('node_modules', 'Packages')]);
  expect(Object.keys(local.files()).sort()).toEqual([
    'Packages.md',
    'my_node_modules/b.md',
    'node_modules/a.md',
  ]);
});

describe('a vault whose node_modules an earlier release indexed', () => {
  /** Works in a folder of another name, then renames that everywhere and takes the database back before the migration. */
  async function upgraded(work: (local: LocalVault) => Promise<unknown>) {
    const local = await openVault({
      'vendored/A.md': 'gasket',
      'vendored/B.md': 'b',
      'Deep/er/A.md': 'a',
      'Log.md': '[[A]]',
    });
    await work(local);
    await local.restart(() => {
      renameSync(join(local.folder, 'vendored'), join(local.folder, 'node_modules'));
      const db = new Sqlite(join(local.data, 'state/vaults/owner/vault.db'));
      const columns = {
        files: ['path', 'path_key'],
        folders: ['path', 'path_key'],
        revisions: ['path', 'before_path'],
        proposals: ['path'],
      };
      for (const [table, names] of Object.entries(columns))
        for (const name of names)
          db.exec(`UPDATE ${table} SET ${name} = replace(${name}, 'vendored', 'node_modules')`);
      db.exec("UPDATE status SET index_format = '1' || substr(index_format, 2); PRAGMA user_version = 6");
      db.close();
    });
    return local;
  }

  it('drops them from the index, and keeps the files and their history', async () => {
    const local = await upgraded((old) => runAll(old, [write('vendored/A', 'my gasket')]));
    const path = 'node_modules/A.md';
    expect((await local.run(readNote, { path })).body).toBe('my gasket');
    expect((await local.run(getHistory, { path })).revisions.map(({ version }) => version)).toEqual([2, 1]);
    expect((await local.run(readNote, { path, version: 1 })).body).toBe('gasket');
    await expectUnindexed(local);
    expect((await local.run(listTrash)).trash).toEqual([]);
    expect((await local.run(getIndexHealth)).note_count).toBe(2);
    expect(JSON.stringify((await local.run(getLinks, { path: 'Log' })).links)).toContain('Deep/er/A.md');
  });

  it.each<[string, (local: LocalVault) => Promise<unknown>]>([
    [
      'the trash',
      async (local) => local.run(restoreFromTrash, { id: (await local.run(listTrash)).trash[0].id }),
    ],
    ['an undo', undoLatest],
  ])('brings a deleted one back beside node_modules, by %s', async (_, bringBack) => {
    const local = await upgraded((old) => runAll(old, [remove('vendored/B')], old.agent()));
    const before = local.files();
    await bringBack(local);
    expect(local.files()).toEqual({ ...before, 'node_modules (restored)/B.md': 'b' });
    await expectUnindexed(local);
  });

  it('undoes the rest of a run that edited one', async () => {
    const local = await upgraded((old) =>
      runAll(old, [write('vendored/B', 'new'), write('Log', 'new')], old.agent()),
    );
    expect(await undoLatest(local)).toMatchObject({
      reverted: ['Log.md'],
      conflicts: ['node_modules (restored)/B.md'],
    });
    expect(local.files()).toMatchObject({ 'Log.md': '[[A]]', 'node_modules/B.md': 'new' });
    await expectUnindexed(local);
  });

  it('keeps a proposal for one in the inbox, until it is rejected', async () => {
    const local = await upgraded((old) =>
      runAll(old, [remove('vendored/B')], old.agent({ access: 'propose' })),
    );
    expect((await acceptLatest(local)).conflicts).toMatchObject([
      { message: expect.stringContaining('not changed') },
    ]);
    expect((await local.run(rejectRun, { id: (await latestRun(local)).id })).decided).toHaveLength(1);
    expect(local.files()['node_modules/B.md']).toBe('b');
  });
});
