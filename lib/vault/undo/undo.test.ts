import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { type Files, writeFiles } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, snapshot, undoLatest } from '@/e2e/support/oversight';
import { getRun } from '../activity/runs';
import { writeAttachment } from '../files/attachments';
import { getHistory } from '../history/get-history';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { editNote } from '../notes/edit-note';
import { writeNote } from '../notes/write-note';
import { undoChange, undoRun } from './undo';

async function scene(files: Files) {
  const local = await openVault(files);
  const hands = (as = local.owner) => ({
    write: (path, content) => local.run(writeNote, { path, content }, { as }),
    attach: (path, text) => local.run(writeAttachment, { path, bytes: Buffer.from(text) }, { as }),
    append: (path, text) => local.run(editNote, { path, operation: 'append', text }, { as }),
    replace: (path, find, text) =>
      local.run(editNote, { path, operation: 'replace_text', find, text }, { as }),
    move: (path, new_path) => local.run(moveNote, { path, new_path }, { as }),
    delete: (path) => local.run(deleteNote, { path }, { as }),
  });
  return { local, agent: hands(local.agent()), person: hands(), other: hands(local.agent({}, 'other')) };
}

it('takes back creations, edits, moves and deletions, after a preview that changes nothing', async () => {
  const { local, agent } = await scene({
    'A.md': 'See [[B]].\n',
    'B.md': 'b\n',
    'C.md': 'c\n',
    'cup.png': 'png',
    'F/x.md': 'x',
    'F/.DS_Store': 'junk',
  });
  const before = snapshot(local);
  await agent.write('New/Deep/N.md', 'new');
  await agent.append('B', 'more');
  await agent.move('B', 'Archive/Bee');
  await agent.move('F', 'G');
  await agent.delete('C');
  await agent.attach('cup.png', 'other');
  const after = snapshot(local);

  const preview = await undoLatest(local, { dry_run: true });
  expect(snapshot(local)).toEqual(after);
  expect(preview.files).toContainEqual({
    path: 'B.md',
    old_path: 'Archive/Bee.md',
    action: 'move',
    diff: expect.stringContaining('-more'),
  });
  const { reverted, conflicts, run_id } = await undoLatest(local);
  expect([reverted.toSorted(), conflicts]).toEqual([
    ['A.md', 'B.md', 'C.md', 'F/x.md', 'New/Deep/N.md', 'cup.png'],
    [],
  ]);
  expect(reverted).toEqual(preview.reverted);
  expect(snapshot(local)).toEqual(before);
  expect(await latestRun(local)).toMatchObject({ undone: true, change_count: 6 });
  expect((await local.run(getHistory, { path: 'C' })).revisions.map(({ action }) => action)).toEqual([
    'restore',
    'delete',
    'create',
  ]);

  expect(await undoLatest(local)).toEqual({
    reverted: [],
    conflicts: [],
    files: [],
    folder_count: 0,
    conflict_details: [],
  });
  await local.run(undoRun, { id: run_id });
  expect(snapshot(local)).toEqual(after);
  expect(await latestRun(local)).toMatchObject({ undone: false });
  await undoLatest(local);
  expect(snapshot(local)).toEqual(before);
});

describe('what others did afterwards', () => {
  it('survives, whether a person, another agent or a program on disk did it, and in between too', async () => {
    const { local, agent, person, other } = await scene({
      'A.md': 'one\ntwo\nthree\n',
      'B.md': '\ufeffa\r\nb\r\n',
    });
    await agent.replace('A', 'one', 'ONE');
    await person.replace('A', 'two', 'two, by hand');
    await agent.replace('A', 'three', 'THREE');
    await other.replace('A', 'THREE\n', 'THREE\nfour\n');
    await agent.replace('B', 'a', 'A');
    writeFiles(local.folder, { 'B.md': '\ufeffA\r\nb\r\nc\r\n' });
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toEqual({
      'A.md': 'one\ntwo, by hand\nthree\nfour\n',
      'B.md': '\ufeffa\r\nb\r\nc\r\n',
    });
  });

  it('keeps its links, when the note that they name moves back', async () => {
    const { local, agent, person } = await scene({
      'Old.md': 'text\n',
      'A.md': 'See [[Old]].\n',
      'B.md': '[[New]] is not written yet.\n',
    });
    await agent.move('Old', 'New');
    await person.replace('A', 'See', 'Do read');
    await person.replace('New', 'text', 'better text');
    await person.write('C', 'Also [[New|this]].');
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toEqual({
      'Old.md': 'better text\n',
      'A.md': 'Do read [[Old]].\n',
      'B.md': '[[New]] is not written yet.\n',
      'C.md': 'Also [[Old|this]].',
    });
  });

  it('stays at the path that they moved it to', async () => {
    const { local, agent, person } = await scene({ 'A.md': 'a\n' });
    await agent.append('A', 'agent');
    await person.move('A', 'Mine');
    await undoLatest(local);
    expect(local.files()).toEqual({ 'Mine.md': 'a\n' });
  });
});

describe('a conflict', () => {
  type Scene = Awaited<ReturnType<typeof scene>>;
  const FILES = { 'A.md': 'one\ntwo\n', 'L.md': '[[A]]', 'cup.png': 'png' };

  it.each<[string, string, string, (scene: Scene) => Promise<unknown>, Files]>([
    [
      'the same line',
      'A.md',
      'edited',
      ({ agent, person }) => agent.replace('A', 'one', '1').then(() => person.write('A', '1!\ntwo\nthree\n')),
      { 'A.md': 'one\ntwo\nthree\n' },
    ],
    [
      'an edit to a new note',
      'N.md',
      'edited',
      ({ agent, person }) => agent.write('N', 'n').then(() => person.append('N', 'mine')),
      {},
    ],
    [
      'a new note where one was deleted',
      'A.md',
      'edited',
      ({ agent, person }) => agent.delete('A').then(() => person.write('A', 'mine')),
      {},
    ],
    [
      'a replaced attachment',
      'cup.png',
      'edited',
      ({ agent, person }) => agent.attach('cup.png', '2').then(() => person.attach('cup.png', '3')),
      {},
    ],
    [
      'a deletion on disk',
      'A.md',
      'deleted',
      ({ agent, local }) => agent.append('A', 'x').then(() => rmSync(join(local.folder, 'A.md'))),
      {},
    ],
    [
      'a second move',
      'C.md',
      'moved',
      ({ agent, person }) => agent.move('A', 'B').then(() => person.move('B', 'C')),
      {},
    ],
    [
      'a path that is taken',
      'B.md',
      'path_taken',
      ({ agent, person }) => agent.move('A', 'B').then(() => person.write('a', 'mine')),
      { 'a.md': 'mine', 'A (restored).md': FILES['A.md'], 'A.md': undefined, 'L.md': '[[A (restored)]]' },
    ],
  ])('over %s is left as it is until it is settled', async (_, path, kind, act, settled) => {
    const acted = await scene(FILES);
    const { local } = acted;
    await act(acted);
    const before = local.files();
    const { conflicts, conflict_details } = await undoLatest(local);
    expect([conflicts, conflict_details[0].kind]).toEqual([[path], kind]);
    expect(local.files()).toEqual(before);

    const [{ file_id, version }] = conflict_details;
    expect((await undoLatest(local, { settle: [{ file_id, version, choice: 'undo' }] })).conflicts).toEqual(
      [],
    );
    expect(local.files()).toEqual({ ...FILES, ...settled });
  });

  it('shows both sides, and takes a text of the owner or their word to keep it', async () => {
    const { local, agent, person } = await scene({ 'A.md': 'one\n', 'B.md': 'one\n', 'C.md': 'one\n' });
    for (const path of ['A', 'B', 'C']) await agent.write(path, 'agent\n');
    for (const path of ['A', 'B']) await person.write(path, 'mine\n');
    const { reverted, conflict_details } = await undoLatest(local);
    expect(reverted).toEqual(['C.md']);
    expect(conflict_details[0]).toMatchObject({ path: 'A.md', current: 'mine\n', wanted: 'one\n' });

    const [a, b] = conflict_details.map(({ file_id, version }) => ({ file_id, version }));
    await expect(undoLatest(local, { settle: [{ ...a, version: 1, choice: 'undo' }] })).rejects.toMatchObject(
      { code: 'version_conflict' },
    );
    await undoLatest(local, {
      settle: [
        { ...a, choice: 'undo', content: 'both\n' },
        { ...b, choice: 'keep' },
      ],
    });
    expect(local.files()).toEqual({ 'A.md': 'both\n', 'B.md': 'mine\n', 'C.md': 'one\n' });
    expect(await latestRun(local)).toMatchObject({ undone: true });
  });

  it('is also a property that one side removed and the other set', async () => {
    const { local, agent, person } = await scene({ 'A.md': '---\na: 1\nb: 2\n---\n' });
    await agent.write('A', '---\nb: 2\n---\n');
    await person.write('A', '---\nb: 2\na: 3\n---\n');
    expect((await undoLatest(local)).conflicts).toEqual(['A.md']);
  });
});

it('swaps two notes back, and a file with a folder', async () => {
  const { local, agent } = await scene({ 'A.md': 'a', 'B.md': 'b', 'L.md': '[[A]] [[B]]', 'x.png': 'x' });
  const before = snapshot(local);
  for (const [from, to] of ['AT', 'BA', 'TB']) await agent.move(from, to);
  await agent.delete('x.png');
  await agent.write('x.png/inside.md', '');
  expect((await undoLatest(local)).conflicts).toEqual([]);
  expect(snapshot(local)).toEqual(before);
});

it('undoes one change of a run, and later the rest', async () => {
  const { local, agent } = await scene({ 'A.md': 'one\ntwo\n' });
  await agent.replace('A', 'one', '1');
  await agent.replace('A', 'two', '2');
  const { calls } = await local.run(getRun, { id: (await latestRun(local)).id });
  await local.run(undoChange, { id: calls[0].changes[0].id });
  expect(local.files()).toEqual({ 'A.md': 'one\n2\n' });
  await undoLatest(local);
  expect(local.files()).toEqual({ 'A.md': 'one\ntwo\n' });
});
