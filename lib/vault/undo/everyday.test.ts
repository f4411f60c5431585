import { describe, expect, it } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, snapshot, undoLatest } from '@/e2e/support/oversight';
import { deleteFolder } from '../files/folders';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { editNote } from '../notes/edit-note';
import { writeNote } from '../notes/write-note';
import { acceptRun } from '../review/decide';
import { undoRun } from './undo';

/** What people do next to an agent's work must neither be in the way nor come out garbled. */

const set = (properties) => [editNote, { path: 'A', operation: 'set_properties', properties }];
const edit = (operation, text, more = {}) => [editNote, { path: 'A', operation, text, ...more }];
const replace = (find, text) => edit('replace_text', text, { find });
const write = (path, content) => [writeNote, { path, content }];
const move = (path, new_path) => [moveNote, { path, new_path }];
const remove = (path) => [deleteNote, { path }];

async function play(files: Files, access, byAgent, byPerson) {
  const local = await openVault(files);
  for (const [operation, input] of byAgent)
    await local.run(operation, input, { as: local.agent({ access }) });
  for (const [operation, input] of byPerson) await local.run(operation, input);
  return local;
}

describe('an undo', () => {
  it.each([
    [
      'a property beside a first one',
      'a\n',
      set({ by: 'agent' }),
      set({ mine: 1 }),
      '---\nmine: 1\n---\na\n',
    ],
    [
      'an item in a new list',
      '---\ntitle: Tea\n---\n',
      set({ tags: ['agent'] }),
      set({ tags: ['agent', 'mine'] }),
      '---\ntitle: Tea\ntags:\n  - mine\n---\n',
    ],
    [
      'an item in a list on one line',
      '---\r\ntags: [a] # keep\r\n---\r\n',
      set({ tags: ['a', 'agent'] }),
      set({ tags: ['a', 'agent', 'mine'] }),
      '---\r\ntags: [a, mine] # keep\r\n---\r\n',
    ],
    [
      'a property between two',
      '---\na: 1\nb: 1\n---\n',
      set({ a: 2, b: 2 }),
      replace('a: 2\n', 'a: 2\nmine: 1\n'),
      '---\na: 1\nmine: 1\nb: 1\n---\n',
    ],
    [
      'a first line, where properties were taken off',
      '---\na: 1\n---\ntext\n',
      write('A', 'text\n'),
      write('A', 'mine\ntext\n'),
      '---\na: 1\n---\nmine\ntext\n',
    ],
    [
      'a line right under a paragraph in the middle',
      '# A\n\none\n\n# B\n',
      replace('one\n', 'one\n\n- agent\n'),
      replace('- agent\n', '- agent\n- mine\n'),
      '# A\n\none\n\n- mine\n\n# B\n',
    ],
    [
      'an append, below what comes back',
      'a\nb\n',
      write('A', 'a\n'),
      edit('append', 'mine'),
      'a\nb\n\nmine\n',
    ],
  ])('keeps %s', async (_, note, byAgent, byPerson, result) => {
    const local = await play({ 'A.md': note }, 'write', [byAgent], [byPerson]);
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toEqual({ 'A.md': result });
  });

  it.each([
    ['a value', '---\na: 1\n---\n', set({ a: 2 }), set({ a: 3 })],
    ['an item', '---\na: [x]\n---\n', set({ a: ['y'] }), set({ a: ['z'] })],
    ['a new value', 'text\n', set({ a: 2 }), set({ a: 3 })],
  ])('leaves %s that both changed', async (_, note, byAgent, byPerson) => {
    const local = await play({ 'A.md': note }, 'write', [byAgent], [byPerson]);
    const before = local.files();
    expect([(await undoLatest(local)).conflicts, local.files()]).toEqual([['A.md'], before]);
  });

  it('follows a folder that was renamed since, and can be redone', async () => {
    const local = await play(
      { 'F/Gone.md': 'gone', 'F/Old.md': 'old', 'F/Out.md': 'out', 'In.md': 'in' },
      'write',
      [
        write('F/Sub/N', 'n'),
        remove('F/Gone'),
        move('F/Old', 'F/New'),
        move('F/Out', 'Out'),
        move('In', 'F/In'),
      ],
      [move('F', 'G'), move('G', 'H')],
    );
    const before = snapshot(local);
    const { conflicts, run_id } = await undoLatest(local);
    expect([conflicts, snapshot(local).entries]).toEqual([
      [],
      ['H', 'H/Gone.md', 'H/Old.md', 'H/Out.md', 'In.md'],
    ]);
    await local.run(undoRun, { id: run_id });
    expect(snapshot(local)).toEqual(before);
  });

  it('leaves a folder that both renamed', async () => {
    const local = await play({ 'F/A.md': 'a' }, 'write', [move('F', 'G')], [move('G', 'H')]);
    expect((await undoLatest(local)).conflicts).toEqual(['H/A.md']);
  });

  it('does not take the links that a later rename rewrote for edits', async () => {
    const local = await play(
      { 'A.md': 'See [[B]].\n', 'B.md': 'b', 'C.md': 'Old [[B]]\n' },
      'write',
      [write('N', 'On [[B]]\n'), edit('append', 'Also [[B]].'), write('C', 'New [[B]]\n')],
      [move('B', 'Bee'), edit('append', 'mine')],
    );
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toEqual({
      'A.md': 'See [[Bee]].\n\nmine\n',
      'Bee.md': 'b',
      'C.md': 'Old [[Bee]]\n',
    });
  });
});

describe('accepting', () => {
  const acceptAll = async (local) =>
    (await local.run(acceptRun, { id: (await latestRun(local)).id })).conflicts;

  it.each([
    ['a first property each', set({ by: 'agent' }), set({ mine: 1 }), '---\nmine: 1\nby: agent\n---\na\n'],
    [
      'a property and a first line',
      set({ by: 'agent' }),
      edit('prepend', 'mine'),
      '---\nby: agent\n---\nmine\n\na\n',
    ],
    ['a first tag each', set({ tags: ['x'] }), set({ tags: ['y'] }), '---\ntags:\n  - y\n  - x\n---\na\n'],
  ])('merges %s', async (_, byAgent, byPerson, result) => {
    const local = await play({ 'A.md': 'a\n' }, 'propose', [byAgent], [byPerson]);
    expect([await acceptAll(local), local.files()]).toEqual([[], { 'A.md': result }]);
  });

  it.each([
    ['edited', [edit('append', 'x'), remove('A')], { 'F/B.md': 'b' }],
    ['relinked', [move('F/B', 'C'), remove('A')], { 'C.md': 'b' }],
    ['edited, with its folder', [write('F/B', 'x'), [deleteFolder, { path: 'F' }]], { 'A.md': '[[B]]\n' }],
    [
      'moved out of its folder',
      [move('F/B', 'B'), [deleteFolder, { path: 'F' }]],
      { 'A.md': '[[B]]\n', 'B.md': 'b' },
    ],
  ])('deletes after what the same run had %s', async (_, byAgent, result) => {
    const local = await play({ 'A.md': '[[B]]\n', 'F/B.md': 'b' }, 'propose', byAgent, []);
    expect([await acceptAll(local), local.files()]).toEqual([[], result]);
  });

  it('deletes nothing that the owner edited in between', async () => {
    const local = await play(
      { 'A.md': 'a\n' },
      'propose',
      [edit('append', 'x'), remove('A')],
      [edit('prepend', 'mine')],
    );
    expect([(await acceptAll(local)).length, local.files()]).toEqual([1, { 'A.md': 'mine\n\na\n\nx\n' }]);
  });

  it('follows a folder that was renamed since', async () => {
    const byAgent = [write('F/N', 'n\n'), write('F/N', 'n\nmore\n'), move('A', 'F/A'), move('F/B', 'F/C')];
    const local = await play({ 'A.md': 'a', 'F/B.md': 'b' }, 'propose', byAgent, [move('F', 'G')]);
    expect([await acceptAll(local), local.files()]).toEqual([
      [],
      { 'G/A.md': 'a', 'G/C.md': 'b', 'G/N.md': 'n\nmore\n' },
    ]);
  });
});
