import { describe, expect, it } from 'vitest';
import type { Files } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import {
  acceptLatest,
  append,
  type Call,
  move,
  remove,
  replace,
  restore,
  runAll,
  write,
} from '@/e2e/support/run-calls';
import restoreTool from '../../mcp/tools/restore-note';
import { writeAttachment } from '../files/attachments';
import { restoreNote } from '../history/restore-note';
import { listTrash, restoreFromTrash } from '../history/trash';

const T = { 'T.md': 't' };
const card = (file: string, name: string) => JSON.stringify({ nodes: [{ file }, { text: `[[${name}]]` }] });

async function play(files: Files, access, byAgent: Call[], byPerson: Call[]) {
  const local = await openVault(files);
  await runAll(local, byAgent, local.agent({ access }));
  await runAll(local, byPerson);
  return local;
}

describe('an undo', () => {
  it.each<[string, Files, Call[], Call[], Files]>([
    [
      'a line',
      { ...T, 'A.md': 'a\n[[T]]\n' },
      [write('A', 'a\n')],
      [move('T', 'U')],
      { 'A.md': 'a\n[[U]]\n' },
    ],
    [
      'a note',
      { ...T, 'A.md': '[[T#x|y]]' },
      [remove('A')],
      [move('T', 'U'), move('U', 'F/V')],
      { 'A.md': '[[V#x|y]]' },
    ],
    [
      'a property',
      { ...T, 'A.md': '---\nup: "[[T]]"\n---\n' },
      [write('A', '')],
      [move('T', 'U'), write('A', '---\nb: 1\n---\n')],
      { 'A.md': '---\nb: 1\nup: "[[U]]"\n---\n' },
    ],
    [
      'a line whose name another note took',
      { ...T, 'A.md': '[[T]]\n' },
      [write('A', '')],
      [move('T', 'U'), write('T', 'new'), append('A', 'Mine [[T]]')],
      { 'A.md': '[[U]]\nMine [[T]]' },
    ],
    [
      'a note that has moved',
      { ...T, 'A.md': 'a\n[t](T.md)\n' },
      [write('A', 'a\n')],
      [move('A', 'F/A')],
      { 'F/A.md': 'a\n[t](../T.md)\n' },
    ],
    [
      'a note whose folder has moved',
      { ...T, 'F/A.md': '[t](../T.md)', 'B.md': '[[F/A]]' },
      [remove('F/A')],
      [move('F', 'G/H')],
      { 'G/H/A.md': '[t](../../T.md)', 'B.md': '[[G/H/A]]' },
    ],
    [
      'a line with two links, one of which it moves back',
      { ...T, 'S.md': 's', 'A.md': '[[S]] [[T]]' },
      [move('S', 'R'), write('A', '')],
      [move('T', 'U')],
      { 'A.md': '[[S]] [[U]]' },
    ],
    [
      'a canvas',
      { ...T, 'M.canvas': card('T.md', 'T') },
      [[writeAttachment, { path: 'M.canvas', bytes: Buffer.from('{}') }]],
      [move('T', 'U')],
      { 'M.canvas': card('U.md', 'U') },
    ],
  ])('mends the links in %s', async (_, files, byAgent, byPerson, result) => {
    const local = await play(files, 'write', byAgent, byPerson);
    expect((await undoLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toMatchObject(result);
  });

  it('says that a file in conflict keeps a link to a name that goes, and mends it when that is settled', async () => {
    const local = await play(
      { ...T, 'A.md': 'a\n' },
      'write',
      [move('T', 'U'), write('A', 'agent\n')],
      [write('A', 'my [[U]]\n')],
    );
    const {
      warnings,
      conflict_details: [{ file_id, version }],
    } = await undoLatest(local);
    expect(warnings).toMatchObject([{ code: 'dead_link', message: expect.stringMatching(/"A.md".*"U"/) }]);
    await undoLatest(local, { settle: [{ file_id, version, choice: 'keep' }] });
    expect(local.files()).toEqual({ ...T, 'A.md': 'my [[T]]\n' });
  });

  it('shows the mended link in a conflict, and keeps it when the owner insists', async () => {
    const local = await play(
      { ...T, 'A.md': '[[T]]\n' },
      'write',
      [write('A', 'agent\n')],
      [move('T', 'U'), write('A', 'mine\n')],
    );
    const [{ wanted, file_id, version }] = (await undoLatest(local)).conflict_details;
    await undoLatest(local, { settle: [{ file_id, version, choice: 'undo' }] });
    expect([wanted, local.files()['A.md']]).toEqual(['[[U]]\n', '[[U]]\n']);
  });
});

describe('accepting', () => {
  it.each<[string, Call[], Call[], Files]>([
    ['a new note', [write('N', '[[T]]')], [move('T', 'U')], { 'N.md': '[[U]]' }],
    [
      'a new line',
      [append('A', '[[T]]')],
      [move('T', 'U'), write('T', 'new')],
      { 'A.md': 'See [[U]].\n\n[[U]]\n' },
    ],
    ['an edited line', [replace('A', 'See', 'Read')], [move('T', 'U')], { 'A.md': 'Read [[U]].\n' }],
    [
      'stacked edits',
      [append('A', 'x [[T]]'), replace('A', 'x', 'y')],
      [move('T', 'U')],
      { 'A.md': 'See [[U]].\n\ny [[U]]\n' },
    ],
    [
      'a note that has moved',
      [append('A', '[t](T.md)')],
      [move('A', 'F/A')],
      { 'F/A.md': 'See [[T]].\n\n[t](../T.md)\n' },
    ],
  ])('mends the links in %s', async (_, byAgent, byPerson, result) => {
    const local = await play({ ...T, 'A.md': 'See [[T]].\n' }, 'propose', byAgent, byPerson);
    expect((await acceptLatest(local)).conflicts).toEqual([]);
    expect(local.files()).toMatchObject(result);
  });

  it("does not take the owner's change of a link for a move's", async () => {
    const files = { ...T, 'S.md': 's', 'A.md': 'See [[T]].\n' };
    const local = await play(
      files,
      'propose',
      [replace('A', 'See', 'Read')],
      [move('T', 'U'), write('A', 'See [[S]].\n')],
    );
    expect([(await acceptLatest(local)).decided, local.files()['A.md']]).toEqual([[], 'See [[S]].\n']);
  });
});

describe('a restore', () => {
  it('mends the links of a version, and of a note from the trash', async () => {
    const local = await play(
      { ...T, 'A.md': '[[T]]', 'B.md': '![[T]]' },
      'write',
      [],
      [write('A', 'x'), remove('B'), move('T', 'U')],
    );
    await runAll(local, [restore('A', 1)]);
    await local.run(restoreFromTrash, { id: (await local.run(listTrash)).trash[0].id });
    expect(local.files()).toEqual({ 'A.md': '[[U]]', 'B.md': '![[U]]', 'U.md': 't' });
  });

  it.each([1, 2])('of version %i says that it moves nothing, and keeps relative links', async (version) => {
    const local = await play({ ...T, 'A.md': '[t](T.md)' }, 'write', [move('A', 'F/B')], []);
    const answer = await local.run(restoreNote, { path: 'F/B', version });
    expect(local.files()).toEqual({ ...T, 'F/B.md': '[t](../T.md)' });
    expect(answer.warnings?.map(({ code }) => code)).toEqual(version === 1 ? ['not_moved'] : undefined);
    if (version === 1)
      expect(restoreTool.present(answer)).toMatch(/Only content is restored.*was at "A.md".*move_note/);
  });

  it('shows a limited token no name outside its folders', async () => {
    const files = {
      'Work/A.md': '[[T]] [[Diary]] [[S]]',
      'Work/T.md': 't',
      'Work/S.md': 's',
      'Private/Diary.md': 'd',
    };
    const moves = [
      move('Work/T', 'Work/U'),
      move('Work/S', 'Private/Hidden'),
      move('Private/Diary', 'Private/Affair'),
    ];
    const local = await play(files, 'write', [], [write('Work/A', 'x'), ...moves]);
    const answer = await local.run(
      restoreNote,
      { path: 'Work/A', version: 1 },
      { as: local.agent({ folders: ['Work'] }) },
    );
    expect(local.files()['Work/A.md']).toBe('[[U]] [[Diary]] [[S]]');
    expect(answer.warnings).toMatchObject([{ code: 'dead_link', message: expect.stringContaining('"S"') }]);
    expect(JSON.stringify(answer)).not.toMatch(/Private|Hidden|Diary/);
  });
});
