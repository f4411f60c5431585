import * as fs from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { createServices } from '../../vault/core/services';
import { getBacklinks } from '../../vault/find/get-backlinks';
import { getTree } from '../../vault/find/tree-and-graph';
import { getIndexHealth, rebuildIndex } from '../../vault/health/index-health';
import { getHistory } from '../../vault/history/get-history';
import { listTrash } from '../../vault/history/trash';
import { deleteNote } from '../../vault/notes/delete-note';
import { listNotes } from '../../vault/notes/list-notes';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';
import { VaultHandles } from '../vault/handles';
import { locateVault } from '../vault/location';
import { scan } from './scan';

/** From the index alone: reading a note would notice a change by itself. */
async function listed(local: LocalVault) {
  const { notes } = await local.run(listNotes, { limit: 1000 });
  return Object.fromEntries(notes.map(({ path, version }) => [path, version]));
}

async function story(local: LocalVault, path: string) {
  return (await local.run(getHistory, { path })).revisions.map(({ actor, action }) => `${actor} ${action}`);
}

describe('while a vault is open', () => {
  it('takes a save by rename as a new version of the same note', async () => {
    const local = await openVault({ 'a.md': 'one' });
    fs.writeFileSync(join(local.folder, 'a.tmp'), 'two');
    fs.renameSync(join(local.folder, 'a.tmp'), join(local.folder, 'a.md'));
    await expect.poll(() => listed(local)).toEqual({ 'a.md': 2 });
    expect(await story(local, 'a')).toEqual(['disk update', 'disk create']);
  });

  it('sees notes in nested folders that were made at once, and their later changes', async () => {
    const local = await openVault({ 'a.md': 'one' });
    writeFiles(local.folder, { 'x/y/z/n.md': '[[a]]' });
    await expect.poll(() => listed(local)).toEqual({ 'a.md': 1, 'x/y/z/n.md': 1 });
    expect((await local.run(getBacklinks, { path: 'a' })).backlinks).toHaveLength(1);
    writeFiles(local.folder, { 'x/y/z/n.md': 'changed' });
    await expect.poll(() => listed(local)).toEqual({ 'a.md': 1, 'x/y/z/n.md': 2 });
  });

  it('follows a renamed folder, and keeps watching it', async () => {
    const local = await openVault({ 'Old/Sub/n.md': 'text' });
    fs.renameSync(join(local.folder, 'Old'), join(local.folder, 'New'));
    await expect
      .poll(() => local.run(getTree))
      .toEqual({ files: [{ path: 'New/Sub/n.md' }], folders: ['New', 'New/Sub'] });
    writeFiles(local.folder, { 'New/Sub/n.md': 'changed' });
    await expect.poll(() => listed(local)).toEqual({ 'New/Sub/n.md': 3 });
    expect(await story(local, 'New/Sub/n')).toEqual(['disk update', 'disk move', 'disk create']);
  });

  it('follows a folder and a note that are renamed only in case', async () => {
    const local = await openVault({ 'Inbox/note.md': 'text', 'top.md': 'top' });
    fs.renameSync(join(local.folder, 'Inbox'), join(local.folder, 'inbox'));
    fs.renameSync(join(local.folder, 'top.md'), join(local.folder, 'Top.md'));
    expect((await local.run(readNote, { path: 'Inbox/note' })).path).toBe('inbox/note.md');
    await expect
      .poll(() => local.run(getTree))
      .toEqual({ files: [{ path: 'Top.md' }, { path: 'inbox/note.md' }], folders: ['inbox'] });
    for (const path of ['inbox/note', 'Top'])
      expect(await story(local, path)).toEqual(['disk move', 'disk create']);
  });

  it('takes in a checkout of many files, and the removal of a folder', async () => {
    const local = await openVault({ 'Gone/a.md': 'a' });
    const many = Array.from({ length: 120 }, (_, n) => [`n${n}.md`, `note ${n}`]);
    writeFiles(local.folder, Object.fromEntries(many));
    fs.rmSync(join(local.folder, 'Gone'), { recursive: true });
    await expect.poll(() => listed(local)).toEqual(Object.fromEntries(many.map(([path]) => [path, 1])));
    expect((await local.run(readNote, { path: 'Gone/a', version: 1 })).body).toBe('a');
  });

  it('never lets a write silently replace a change on disk', async () => {
    const local = await openVault({ 'a.md': 'one' });
    writeFiles(local.folder, { 'a.md': 'two' });
    await expect(local.run(writeNote, { path: 'a', body: 'x', if_version: 1 })).rejects.toMatchObject({
      code: 'version_conflict',
    });
    writeFiles(local.folder, { 'a.md': 'six' });
    await local.run(writeNote, { path: 'a', body: 'last' });
    expect((await local.run(readNote, { path: 'a', version: 3 })).body).toBe('six');
    expect(await story(local, 'a')).toEqual(['owner update', 'disk update', 'disk update', 'disk create']);
  });
});

describe('at a restart', () => {
  it('finds what changed meanwhile, even with the old size and date put back', async () => {
    const local = await openVault({
      'same.md': 'same',
      'edited.md': 'one',
      'gone.md': 'bye',
      'touched.md': 't',
    });
    await local.restart(() => {
      const { atime, mtime } = fs.statSync(join(local.folder, 'edited.md'));
      writeFiles(local.folder, { 'edited.md': 'two', 'new.md': 'new', 'touched.md': 't' });
      fs.utimesSync(join(local.folder, 'edited.md'), atime, mtime);
      fs.rmSync(join(local.folder, 'gone.md'));
    });
    expect(await listed(local)).toEqual({ 'same.md': 1, 'edited.md': 2, 'new.md': 1, 'touched.md': 1 });
  });

  it('reads every note again if an earlier release indexed it, and keeps versions and history', async () => {
    const local = await openVault({ 'Pump.md': 'p', 'Knapsack.md': 'draft' });
    await local.run(writeNote, { path: 'Knapsack', content: 'Prose.\n\n# Solution\n\n[[Pump]]\n' });
    const { stateDir } = locateVault(local.services.config, 'owner');
    await local.restart(() => {
      const db = new Sqlite(join(stateDir, 'vault.db'));
      db.exec(`UPDATE notes SET title = 'Solution' WHERE title = 'Knapsack'; DELETE FROM links;
        UPDATE status SET index_format = '1' || substr(index_format, instr(index_format, ','))`);
      db.close();
    });
    expect((await local.run(listNotes, { sort: 'path' })).notes).toMatchObject([
      { title: 'Knapsack', version: 2 },
      { title: 'Pump', version: 1 },
    ]);
    expect((await local.run(getBacklinks, { path: 'Pump' })).backlinks).toHaveLength(1);
    expect(await story(local, 'Knapsack')).toEqual(['owner update', 'disk create']);
  });

  it('reads only the files that changed', async () => {
    const local = await openVault({ 'a.md': 'a', 'b.md': 'b', 'c.png': 'c' });
    const totals: number[] = [];
    await local.restart(async () => {
      writeFiles(local.folder, { 'b.md': 'changed' });
      const handles = new VaultHandles(locateVault(local.services.config, 'owner'));
      await scan(handles, [''], { onProgress: ({ total }) => totals.push(total) });
      await handles.close();
    });
    expect(totals).toEqual([1]);
  });
});

describe.each(['stopped', 'running'])('a folder renamed on disk with Tephra %s', (state) => {
  it.each([
    ['a read at the new path', (local) => local.run(readNote, { path: 'G/A' })],
    [
      'a read at the old path',
      (local) => expect(local.run(readNote, { path: 'F/A' })).rejects.toThrow('Nothing'),
    ],
    ['a write at the new path', (local) => local.run(writeNote, { path: 'G/A', body: 'third' })],
    ['a write at the old path', (local) => local.run(writeNote, { path: 'F/A', body: 'another note' })],
    ['a deletion of its twin', (local) => local.run(deleteNote, { path: 'G/Twin' })],
    ['a list', (local) => listed(local)],
  ])('keeps its history when %s comes first', async (_, first) => {
    const local = await openVault({ 'F/A.md': 'first', 'F/Twin.md': 'second' });
    await local.run(writeNote, { path: 'F/A', body: 'second' });
    if (state === 'stopped') await local.services.close();
    fs.renameSync(join(local.folder, 'F'), join(local.folder, 'G'));
    if (state === 'stopped') local.services = createServices(local.services.config);
    await first(local);
    expect((await story(local, 'G/A')).slice(-3)).toEqual(['disk move', 'owner update', 'disk create']);
    await local.run(rebuildIndex);
    expect((await local.run(listTrash)).trash.filter(({ actor }) => actor === 'disk')).toEqual([]);
  });
});

it('lists neither hidden files nor links, and says what it passed over', async () => {
  const local = await openVault({ 'a.md': 'a', '.trash/old.md': 'old', 'back\\slash.md': 'b' });
  fs.symlinkSync(join(local.folder, 'a.md'), join(local.folder, 'link.md'));
  await expect
    .poll(async () => (await local.run(getIndexHealth)).skipped)
    .toEqual([
      { path: 'back\\slash.md', reason: expect.stringContaining('backslash') },
      { path: 'link.md', reason: expect.stringContaining('Symbolic') },
    ]);
  expect(await listed(local)).toEqual({ 'a.md': 1 });
});

it('lists a note over the size limit, and names the limit when it is read', async () => {
  const local = await openVault({ 'big.md': 'x'.repeat(200) }, { TEPHRA_MAX_NOTE_BYTES: '100' });
  expect(await listed(local)).toEqual({ 'big.md': 1 });
  await expect(local.run(readNote, { path: 'big' })).rejects.toThrow('TEPHRA_MAX_NOTE_BYTES');
});

it('names a note over the size limit in its health, to those who may see it, until it is shortened', async () => {
  const local = await openVault({ 'F/big.md': 'x'.repeat(200) }, { TEPHRA_MAX_NOTE_BYTES: '100' });
  const skipped = async (folders) =>
    (await local.run(getIndexHealth, {}, { as: local.agent({ folders }) })).skipped;
  const named = [{ path: 'F/big.md', reason: expect.stringContaining('TEPHRA_MAX_NOTE_BYTES') }];
  expect([await skipped([]), await skipped(['F']), await skipped(['G'])]).toEqual([named, named, []]);
  writeFiles(local.folder, { 'F/big.md': 'short' });
  await expect.poll(() => skipped([])).toEqual([]);
});
