import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, it, vi } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, snapshot, undoLatest } from '@/e2e/support/oversight';
import {
  acceptLatest,
  append,
  type Call,
  move,
  remove,
  removeFolder,
  replace,
  restore,
  runAll,
  write,
} from '@/e2e/support/run-calls';
import { listRuns } from '../activity/runs';
import { writeAttachment } from '../files/attachments';
import { createFolder } from '../files/folders';
import { moveNote } from '../move/move-note';
import { writeNote } from '../notes/write-note';
import { acceptProposal, rejectProposal } from './decide';
import { listProposals } from './proposals';

async function proposed(files: Files, calls: Call[], token = {}, settings?: Record<string, string>) {
  const local = await openVault(files, settings);
  const agent = local.agent({ access: 'propose', ...token });
  await runAll(local, calls, agent);
  const ids = (await local.run(listProposals)).proposals.map(({ id }) => id);
  return { local, agent, ids };
}

const FILES = {
  'Today.md': '---\nmood: fine\n---\nMonday ![](F/cup.png)\n',
  'Index.md': 'See [[Today]] first.\nAnd [[F/A]].\n',
  'B.md': 'b\n',
  'F/A.md': 'a [up](../B.md)\n',
  'F/cup.png': 'png',
};
const archive = move('Today', 'Archive/Mon');

it.each<[string, Call[]]>([
  [
    'a fresh note where one was moved away',
    [archive, [writeNote, { path: 'Today', body: 'Tuesday\n', if_version: 0 }]],
  ],
  [
    'edits of both',
    [archive, write('Today', 'Tuesday\n'), append('Today', 'new'), append('Archive/Mon', 'old')],
  ],
  [
    'a link to the fresh note beside one to the old',
    [archive, write('Today', 'Tuesday\n'), append('Index', 'Now [[Today]].')],
  ],
  [
    'an edit of a line whose link moves',
    [archive, write('Today', 'Tuesday\n'), replace('Index', 'first', 'last')],
  ],
  ['a note moved twice', [archive, move('Archive/Mon', 'Old/Mon'), append('Old/Mon', '[b](../B.md)')]],
  [
    'a swap',
    [move('Today', 'T'), move('B', 'Today'), move('T', 'B'), append('B', 'x'), append('Index', '[[B]]')],
  ],
  [
    'a new note that is moved, and made again',
    [write('N', '1\n'), move('N', 'F/M'), write('N', '2\n'), append('F/M', '3')],
  ],
  ['a new note that is deleted', [write('New/N', '1\n'), remove('New/N')]],
  ['a deletion and a fresh note', [remove('Today'), [writeNote, { path: 'Today', body: 'fresh' }]]],
  ['a move onto a deleted note', [remove('B'), move('Today', 'B'), append('B', 'x')]],
  ['a deletion that is restored', [remove('B'), restore('B', 1), append('B', 'x')]],
  [
    "a folder's move, and notes under both names",
    [move('F', 'G/H'), write('F/A', 'fresh\n'), append('G/H/A', 'x'), write('G/H/N', '![](cup.png)')],
  ],
  ['a deleted folder that is filled again', [write('F/N', 'n'), removeFolder('F'), write('F/A', 'fresh')]],
  [
    'a new folder that is moved',
    [[createFolder, { path: 'X' }], move('B', 'X/'), move('X', 'Y'), move('F', 'Y/F'), removeFolder('Y/F')],
  ],
  [
    'a replaced picture',
    [move('F/cup.png', 'old.png'), [writeAttachment, { path: 'F/cup.png', bytes: Buffer.from('new') }]],
  ],
])('accepts %s as if it were made directly', async (_, calls) => {
  const direct = await openVault(FILES);
  await runAll(direct, calls, direct.agent());
  const { local } = await proposed(FILES, calls);
  expect(local.files()).toEqual(FILES);
  expect((await acceptLatest(local)).conflicts).toEqual([]);
  expect(snapshot(local)).toEqual(snapshot(direct));
});

it("lets links and edits follow the run's own move, which its reads do not show", async () => {
  const { local } = await proposed(FILES, [
    archive,
    append('Today', '[b](B.md)'),
    write('N', '[[Today]] [[Mon]]'),
  ]);
  await acceptLatest(local);
  expect(local.files()).toMatchObject({
    'Archive/Mon.md': '---\nmood: fine\n---\nMonday ![](../F/cup.png)\n\n[b](../B.md)\n',
    'N.md': '[[Mon]] [[Mon]]',
  });
});

it.each<[Call[], Call, RegExp]>([
  [[archive], remove('Today'), /moves "Today.md" to "Archive\/Mon.md"/],
  [[archive], move('Today', 'Other'), /moves "Today.md"/],
  [[archive], move('B', 'archive/mon'), /already exists/],
  [[remove('B')], append('B', 'x'), /deletes "B.md"/],
  [[removeFolder('F')], append('F/A', 'x'), /deletes "F"/],
])('refuses what would fail after the earlier proposals: %#', async (earlier, call, message) => {
  const { local, agent } = await proposed(FILES, earlier);
  await expect(runAll(local, [call], agent)).rejects.toThrow(message);
});

it('holds a change that builds on one which the brake or a policy holds, and no other', async () => {
  const files = { 'A.md': 'a', 'B.md': 'b', 'C.md': 'c', 'Today.md': 'Monday' };
  const token = { access: 'write', policy: { tools: { move_note: { action: 'require_approval' } } } };
  const calls = [
    remove('A'),
    remove('B'),
    write('B', 'fresh'),
    archive,
    write('Today', 'Tuesday'),
    append('C', 'x'),
  ];
  const { local, ids } = await proposed(files, calls, token, { TEPHRA_BRAKE: '1' });
  expect([ids.length, local.files()]).toEqual([4, { 'B.md': 'b', 'C.md': 'c\n\nx', 'Today.md': 'Monday' }]);
  await acceptLatest(local);
  expect(local.files()).toEqual({
    'B.md': 'fresh',
    'C.md': 'c\n\nx',
    'Archive/Mon.md': 'Monday',
    'Today.md': 'Tuesday',
  });
});

it('does not let the fresh note in before the move, even by force', async () => {
  const { local, ids } = await proposed(FILES, [archive, write('Today', 'Tuesday')]);
  await expect(local.run(acceptProposal, { id: ids[1], force: true })).rejects.toThrow(/to be moved first/);
  await local.run(rejectProposal, { id: ids[0] });
  await expect(local.run(acceptProposal, { id: ids[1] })).rejects.toThrow(/Another file is at/);
  expect(local.files()).toEqual(FILES);
});

it("leaves the owner's note alone where the run's own was to be made and deleted", async () => {
  const { local } = await proposed({}, [write('N', 'agent\n'), append('N', 'more'), remove('N')]);
  await runAll(local, [write('N', 'agent\nmine\n')]);
  expect([(await acceptLatest(local)).decided, local.files()]).toEqual([[], { 'N.md': 'agent\nmine\n' }]);
});

it('accepts a move and a fresh note that an earlier release stored', async () => {
  const { local } = await proposed({ 'Today.md': 'Monday\n' }, [
    archive,
    append('Today', 'late'),
    write('Today', 'Tuesday\n'),
  ]);
  await local.restart(() => {
    const db = new Sqlite(join(local.data, 'state/vaults/owner/vault.db'));
    db.exec(`UPDATE proposals SET folders = NULL, file_id = (SELECT id FROM files);
      UPDATE proposals SET base_hash = (SELECT hash FROM proposals WHERE position = 2) WHERE position = 3`);
    db.close();
  });
  await acceptLatest(local);
  expect(local.files()).toEqual({ 'Archive/Mon.md': 'Monday\n\nlate\n', 'Today.md': 'Tuesday\n' });
});

describe('after a conflict', () => {
  const files = {
    'A.md': 'intro\n',
    'F/B.md': 'keep\nrye flour\n',
    'C.md': '- [ ] teh list\n',
    'cup.png': 'png',
  };
  const merge = write('A', 'intro, and rye flour\n');

  it.each<[string, Call]>([
    ['a deletion', remove('F/B')],
    ["a folder's deletion", removeFolder('F')],
    ['a cut', write('F/B', 'keep\n')],
    ['a link in place of the text', replace('F/B', 'rye flour', 'see [[A]]')],
    ['a replaced attachment', [writeAttachment, { path: 'cup.png', bytes: Buffer.from('new') }]],
  ])('%s waits until that is settled, and harmless changes land', async (_, destroy) => {
    const harmless = [replace('C', '[ ] teh', '[x] the'), append('C', 'more'), write('N', 'n')];
    const { local, ids } = await proposed(files, [merge, destroy, ...harmless]);
    await runAll(local, [write('A', 'my intro\n')]);
    for (let click = 0; click < 2; click++) {
      expect((await acceptLatest(local)).conflicts).toMatchObject([
        { id: ids[0] },
        { id: ids[1], message: expect.stringContaining('waits for the earlier change to "A.md"') },
      ]);
    }
    expect(local.files()).toEqual({
      ...files,
      'A.md': 'my intro\n',
      'C.md': '- [x] the list\n\nmore\n',
      'N.md': 'n',
    });
    await local.run(acceptProposal, { id: ids[0], content: 'my intro, and rye flour\n' });
    expect(await acceptLatest(local)).toEqual({ decided: [ids[1]], conflicts: [] });
  });
});

describe('a token limited to folders', () => {
  const files = { 'Work/A.md': '[[Diary]]\n', 'Work/x.md': 'x', 'Private/Diary.md': 'secret' };

  it('learns no path from its accepted move', async () => {
    const calls = [move('Work/x', 'Work/Diary')];
    const direct = await openVault(files);
    await runAll(direct, calls, direct.agent({ folders: ['Work'] }));
    const { local } = await proposed(files, calls, { folders: ['Work'] });
    await acceptLatest(local);
    expect(local.files()).toEqual(direct.files());
    expect(local.files()['Work/A.md']).toBe('[[Diary]]\n');
  });

  it('learns no new name from a link that it proposed, nor the text of a note that has left', async () => {
    const calls = [write('Work/N', '[[Diary]]'), move('Work/x', 'Work/y')];
    const { local, agent } = await proposed(files, calls, { folders: ['Work'] });
    await runAll(local, [move('Private/Diary', 'Private/Affair'), move('Work/x', 'Private/x')]);
    await expect(runAll(local, [append('Work/y', 'z')], agent)).rejects.toMatchObject({ code: 'not_found' });
    await acceptLatest(local);
    expect(local.files()).toMatchObject({ 'Work/N.md': '[[Diary]]', 'Private/x.md': 'x' });
  });
});

it('follows a folder that another token of the same name moved', async () => {
  const { local } = await proposed({ 'F/A.md': 'a' }, [write('F/N', 'n')]);
  await runAll(
    local,
    [move('F', 'G')],
    local.agent({ actor: { kind: 'token', id: 'second', name: 'agent' } }),
  );
  await local.run(acceptProposal, { id: (await local.run(listProposals)).proposals[0].id });
  expect(local.files()).toEqual({ 'G/A.md': 'a', 'G/N.md': 'n' });
});

it('changes no links while the index is incomplete', async () => {
  const { local, ids } = await proposed(FILES, [archive]);
  vi.spyOn(await local.store(), 'indexed').mockResolvedValue(false);
  for (const attempt of [
    () => local.run(acceptProposal, { id: ids[0] }),
    () => acceptLatest(local),
    () => undoLatest(local),
    () => runAll(local, [restore('B', 1)]),
    () => runAll(local, [removeFolder('F')]),
  ])
    await expect(attempt()).rejects.toMatchObject({ code: 'busy' });
  expect(local.files()).toEqual(FILES);
});

it('records an undo that is refused as failed', async () => {
  const local = await openVault({ 'F/A.md': 'a', 'B.md': 'b' });
  await runAll(local, [removeFolder('F')], local.agent());
  symlinkSync(local.data, join(local.folder, 'F'));
  await expect(undoLatest(local)).rejects.toMatchObject({ code: 'invalid_path' });
  expect((await local.run(listRuns, { outcome: 'unfinished' })).runs).toEqual([]);
  expect(await latestRun(local, 'owner')).toMatchObject({ error_count: 1, change_count: 0 });
});

it("refuses if_version on a folder's move, since a folder has none", async () => {
  const local = await openVault({ 'F/A.md': 'a', 'F.md': 'f' });
  await expect(local.run(moveNote, { path: 'F', new_path: 'G', if_version: 1 })).rejects.toThrow(
    /has no version/,
  );
  await local.run(moveNote, { path: 'F.md', new_path: 'G', if_version: 1 });
  expect(local.files()).toEqual({ 'F/A.md': 'a', 'G.md': 'f' });
});
