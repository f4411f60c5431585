import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, it, onTestFinished } from 'vitest';
import { DEPARTURES, entriesAt, RETURNS, UNAVAILABLE } from '@/e2e/support/absences';
import { writeFiles } from '@/e2e/support/files';
import { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { scratchDir } from '@/e2e/support/unprivileged';
import { personCaller } from '../../access/caller';
import { deleteAccount } from '../../vault/account/delete-account';
import { exportVault } from '../../vault/files/export-vault';
import { createFolder, deleteFolder } from '../../vault/files/folders';
import { searchNotes } from '../../vault/find/search-notes';
import { confirmEmpty, getIndexHealth, rebuildIndex } from '../../vault/health/index-health';
import { getHistory } from '../../vault/history/get-history';
import { listTrash, restoreFromTrash } from '../../vault/history/trash';
import { moveNote } from '../../vault/move/move-note';
import { deleteNote } from '../../vault/notes/delete-note';
import { listNotes } from '../../vault/notes/list-notes';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';
import { backUp } from '../upkeep/backup';
import { hashOf } from './content';
import { VaultHandles } from './handles';
import { locateVault } from './location';

const FILES = { 'a.md': 'one', 'F/b.md': 'two [[a]]', 'F/c.png': 'png' };
const RUNS = { seed: Number(process.env.SEED ?? 5), numRuns: Number(process.env.RUNS ?? 25) };

async function listed(local: LocalVault) {
  const { notes } = await local.run(listNotes, { limit: 1000 });
  return Object.fromEntries(notes.map(({ path, version }) => [path, version]));
}
const trashed = async (local: LocalVault) =>
  (await local.run(listTrash)).trash.map(({ path }) => path).sort();
const notices = async (local: LocalVault) =>
  (await local.run(getIndexHealth)).notices?.map(({ code }) => code);

/** From the database, since a call would itself have the folder looked at. */
async function recorded(local: LocalVault) {
  return (await (await local.store()).index.paths([])).sort();
}

function everyCall(local: LocalVault) {
  return [
    () => local.run(readNote, { path: 'a' }),
    () => local.run(listNotes),
    () => local.run(searchNotes, { query: 'one' }),
    () => local.run(writeNote, { path: 'New/n', body: 'new' }),
    () => local.run(createFolder, { path: 'New' }),
    () => local.run(deleteNote, { path: 'a' }),
    () => local.run(moveNote, { path: 'F', new_path: 'G' }),
    () => local.run(rebuildIndex),
    () => local.run(exportVault),
    () => deleteAccount(local.services, 'owner'),
  ];
}

describe.each(Object.entries(DEPARTURES))('a folder that %s', (_, depart) => {
  it('makes the vault unavailable, also after a restart, and is watched again on its return', async () => {
    const local = await openVault(FILES);
    depart(local.folder);
    const left = entriesAt(local.folder);
    for (const isRestarted of [false, true]) {
      if (isRestarted) await local.restart();
      for (const call of everyCall(local)) await expect(call()).rejects.toMatchObject(UNAVAILABLE);
      expect(await notices(local)).toEqual(['folder_unavailable']);
    }
    expect(entriesAt(local.folder)).toEqual(left);

    RETURNS['is copied back'](local.folder);
    expect([await listed(local), await trashed(local), await notices(local)]).toEqual([
      { 'a.md': 1, 'F/b.md': 1 },
      [],
      undefined,
    ]);
    writeFiles(local.folder, { 'F/b.md': 'later' });
    await expect.poll(() => listed(local)).toEqual({ 'a.md': 1, 'F/b.md': 2 });
  });
});

it.each(Object.entries(RETURNS))(
  'resumes with no call when the folder %s, and tells listeners',
  async (_, comeBack) => {
    const local = await openVault(FILES);
    const heard = [];
    await (await local.store()).events.subscribe(({ event }) => heard.push(event.type));
    DEPARTURES['is removed'](local.folder);
    await expect.poll(() => heard).toEqual(['refresh']);
    comeBack(local.folder);
    writeFiles(local.folder, { 'F/d.md': 'made meanwhile' });
    await expect.poll(() => recorded(local)).toEqual(['F/b.md', 'F/c.png', 'F/d.md', 'a.md']);
    await expect.poll(() => heard.filter((type) => type === 'refresh')).toHaveLength(2);
    expect(await trashed(local)).toEqual([]);
  },
);

it.each(['is moved away', 'is removed'])(
  'scans and watches a folder that replaces one that %s',
  async (way) => {
    const local = await openVault(FILES);
    DEPARTURES[way](local.folder);
    writeFiles(local.folder, { 'a.md': 'one', 'F/other.md': 'other' });
    await expect.poll(() => recorded(local)).toEqual(['F/other.md', 'a.md']);
    writeFiles(local.folder, { 'F/more.md': 'more', 'top.md': 'top' });
    await expect.poll(() => recorded(local)).toEqual(['F/more.md', 'F/other.md', 'a.md', 'top.md']);
    expect(await trashed(local)).toEqual(['F/b.md']);
  },
);

it('records no deletion while a mount is restarted again and again', async () => {
  const local = await openVault(FILES, { TEPHRA_LOG_LEVEL: 'silent' });
  for (const milliseconds of [0, 10, 70, 150, 300]) {
    DEPARTURES['leaves a bare mount point'](local.folder);
    const reading = local
      .run(readNote, { path: 'F/b' })
      .catch((error) => expect(error).toMatchObject(UNAVAILABLE));
    await sleep(milliseconds);
    RETURNS['is moved back'](local.folder);
    await Promise.all([reading, sleep(milliseconds)]);
  }
  expect([await listed(local), await trashed(local)]).toEqual([{ 'a.md': 1, 'F/b.md': 1 }, []]);
});

it.for(['vault', 'folder inside the vault'])(
  'waits for a real drive that is unmounted from the %s',
  async (place, test) => {
    const drive = scratchDir();
    if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=1m', 'tmpfs', drive]).status !== 0)
      test.skip('Mounting a small disk needs privileges');
    const local = new LocalVault({});
    const point = join(local.folder, place === 'vault' ? '' : 'F');
    fs.mkdirSync(point, { recursive: true });
    const mount = () => execFileSync('mount', ['--bind', drive, point]);
    const unmount = () => execFileSync('umount', ['--lazy', point]);
    onTestFinished(async () => {
      for (const folder of [point, drive]) spawnSync('umount', ['--lazy', folder]);
      await local.dispose();
    });
    mount();
    writeFiles(local.folder, FILES);
    await local.indexed();

    unmount();
    for (const call of everyCall(local)) await expect(call()).rejects.toMatchObject(UNAVAILABLE);
    const report = await backUp(local.services.config, (zip) => buffer(zip));
    expect(report.unavailable).toMatchObject([{ user: 'owner' }]);
    mount();
    expect([await listed(local), await trashed(local)]).toEqual([{ 'a.md': 1, 'F/b.md': 1 }, []]);
    writeFiles(local.folder, { 'F/b.md': 'later' });
    await expect.poll(() => listed(local)).toEqual({ 'a.md': 1, 'F/b.md': 2 });

    unmount();
    await local.run(confirmEmpty);
    expect(await listed(local)).toEqual(place === 'vault' ? {} : { 'a.md': 1 });
  },
);

it('stays available when its last files are deleted through Tephra, whoever reads meanwhile', async () => {
  const local = await openVault({ ...FILES, 'Thumbs.db': '' });
  await local.run(deleteNote, { path: 'a' });
  let isDone = false;
  const deleting = local.run(deleteFolder, { path: 'F' }).finally(() => (isDone = true));
  while (!isDone) await Promise.all([local.run(listNotes), sleep(0)]);
  await deleting;
  await local.restart();
  expect([await listed(local), await notices(local)]).toEqual([{}, undefined]);
  await local.run(writeNote, { path: 'Fresh', body: 'fresh' });
});

it('takes back the deletion of the last note that a crash cut short', async () => {
  const local = await openVault({ 'a.md': 'one' });
  await local.restart(async () => {
    const handles = new VaultHandles(locateVault(local.services.config, 'owner'));
    handles.journal.begin([{ act: 'remove', path: 'a.md', before: hashOf(Buffer.from('one')) }]);
    await handles.close();
    fs.rmSync(join(local.folder, 'a.md'));
  });
  expect([local.files(), await notices(local)]).toEqual([{ 'a.md': 'one' }, undefined]);
});

it('keeps a half-made change for the return of the folder, and writes nothing to its mount point', async () => {
  const local = await openVault(FILES);
  await local.restart(async () => {
    const handles = new VaultHandles(locateVault(local.services.config, 'owner'));
    handles.journal.begin([{ act: 'remove', path: 'a.md', before: hashOf(Buffer.from('one')) }]);
    await handles.close();
    fs.rmSync(join(local.folder, 'a.md'));
    DEPARTURES['leaves a bare mount point'](local.folder);
  });
  expect(local.files()).toEqual({});
  RETURNS['is moved back'](local.folder);
  expect(await listed(local)).toEqual({ 'a.md': 1, 'F/b.md': 1 });
  expect(local.files()).toEqual(FILES);
});

it('does not make the folder again for a change that was under way when it went', async () => {
  const local = await openVault(FILES);
  const writing = (await local.store()).write(async (writer) => {
    DEPARTURES['is moved away'](local.folder);
    await writer.commit([{ type: 'write', path: 'New/n.md', bytes: Buffer.from('n') }], {
      actor: local.owner.actor,
    });
  });
  await expect(writing).rejects.toMatchObject(UNAVAILABLE);
  expect(entriesAt(local.folder)).toBe(false);
});

it('waits for the folder when the database was lost along with it', async () => {
  const local = await openVault(FILES);
  await local.restart(() => {
    DEPARTURES['leaves a bare mount point'](local.folder);
    fs.rmSync(join(local.data, 'state/vaults/owner/vault.db'));
  });
  await expect(local.run(listNotes)).rejects.toMatchObject(UNAVAILABLE);
  await local.run(confirmEmpty);
  expect(await listed(local)).toEqual({});
});

describe('an owner who emptied the folder', () => {
  it.each(['is removed', 'is emptied in place', 'leaves hidden files'])(
    'can say so when it %s',
    async (way) => {
      const local = await openVault(FILES);
      DEPARTURES[way](local.folder);
      await expect(local.run(confirmEmpty, {}, { as: local.agent() })).rejects.toMatchObject({
        code: 'forbidden',
      });
      expect(await local.run(confirmEmpty)).toEqual({ deleted_count: 3 });
      expect([await listed(local), await trashed(local)]).toEqual([{}, ['F/b.md', 'a.md']]);
      for (const { id } of (await local.run(listTrash)).trash) await local.run(restoreFromTrash, { id });
      expect(local.files()).toMatchObject({ 'a.md': 'one', 'F/b.md': 'two [[a]]' });
    },
  );

  it('deletes nothing if the folder is back by then', async () => {
    const local = await openVault(FILES);
    expect(await local.run(confirmEmpty)).toEqual({ deleted_count: 0 });
    expect([local.files(), await trashed(local)]).toEqual([FILES, []]);
  });
});

it('keeps the history of a folder served in place through a link whose target is away', async () => {
  const [folder, link] = [join(scratchDir(), 'notes'), join(scratchDir(), 'link')];
  writeFiles(folder, FILES);
  fs.symlinkSync(folder, link);
  const local = await openVault({}, { TEPHRA_VAULT: link });
  const as = personCaller('local', { kind: 'process' });
  await local.run(writeNote, { path: 'a', body: 'two' }, { as });
  await local.restart(() => DEPARTURES['is moved away'](folder));
  await expect(local.run(readNote, { path: 'a' }, { as })).rejects.toMatchObject(UNAVAILABLE);
  await expect(local.run(confirmEmpty, {}, { as })).rejects.toThrow('Make it first');
  RETURNS['is moved back'](folder);
  expect((await local.run(readNote, { path: 'a', version: 1 }, { as })).body).toBe('one');
});

it('never takes the absence of the folder for the deletion of its files, in any history', async () => {
  const path = fc.constantFrom('a.md', 'b.md', 'F/b.md', 'F/G/c.md');
  const step = fc.oneof(
    fc.record({ act: fc.constantFrom('write', 'save', 'delete', 'read'), path }),
    fc.record({ act: fc.constant('move'), path, to: path }),
    fc.record({ act: fc.constantFrom('restart', 'rebuild', 'backup', 'export', 'pause') }),
    {
      weight: 2,
      arbitrary: fc.record({
        act: fc.constant('leave or return'),
        departure: fc.constantFrom(...Object.keys(DEPARTURES)),
        comeBack: fc.constantFrom(...Object.keys(RETURNS)),
      }),
    },
  );
  const property = fc.asyncProperty(fc.array(step, { minLength: 6, maxLength: 16 }), async (steps) => {
    const model = { 'Anchor.md': 'stays', 'a.md': 'first' };
    const local = await LocalVault.with(model, { TEPHRA_LOG_LEVEL: 'silent' });
    let left;
    const isAway = () => left !== undefined;
    const attempt = async (call, isPossible, change = () => {}) => {
      if (isAway()) await expect(call).rejects.toMatchObject(UNAVAILABLE);
      else if (isPossible) await call.then(change);
      else
        await expect(call).rejects.toMatchObject({ code: expect.stringMatching(/not_found|already_exists/) });
    };
    try {
      for (const [index, { act, path, to, departure, comeBack }] of steps.entries()) {
        const text = `text ${index}`;
        const forget = () => Reflect.deleteProperty(model, path);
        if (act === 'leave or return') {
          (isAway() ? RETURNS[comeBack] : DEPARTURES[departure])(local.folder);
          left = isAway() ? undefined : entriesAt(local.folder);
        } else if (act === 'save' && !isAway()) writeFiles(local.folder, { [path]: (model[path] = text) });
        else if (act === 'write')
          await attempt(local.run(writeNote, { path, content: text }), true, () => (model[path] = text));
        else if (act === 'delete') await attempt(local.run(deleteNote, { path }), path in model, forget);
        else if (act === 'read')
          await attempt(local.run(readNote, { path }), path in model, ({ body }) =>
            expect(body).toBe(model[path]),
          );
        else if (act === 'move' && to !== path)
          await attempt(local.run(moveNote, { path, new_path: to }), path in model && !(to in model), () => {
            model[to] = model[path];
            forget();
          });
        else if (act === 'restart') await local.restart();
        else if (act === 'rebuild') await attempt(local.run(rebuildIndex), true);
        else if (act === 'export') await attempt(local.run(exportVault).then(buffer), true);
        else if (act === 'pause') await sleep(100);
        else if (act === 'backup')
          await backUp(local.services.config, async (zip, isWhole) => {
            await buffer(zip);
            expect(isWhole).toBe(!isAway());
          });
        if (isAway()) expect(entriesAt(local.folder)).toEqual(left);
      }
      if (isAway()) RETURNS['is moved back'](local.folder);
      await local.run(rebuildIndex);
      expect([local.files(), await recorded(local)]).toEqual([model, Object.keys(model).sort()]);
      expect((await local.run(listTrash)).trash.filter(({ actor }) => actor === 'disk')).toEqual([]);
      for (const path of Object.keys(model)) {
        const { revisions } = await local.run(getHistory, { path });
        expect(revisions).not.toContainEqual(expect.objectContaining({ actor: 'disk', action: 'delete' }));
      }
    } finally {
      await local.dispose();
    }
  });
  await fc.assert(property, RUNS);
});
