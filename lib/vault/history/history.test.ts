import { join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { readFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, undoLatest } from '@/e2e/support/oversight';
import { hashOf } from '../../store/vault/content';
import { getRun } from '../activity/runs';
import { moveNote } from '../move/move-note';
import { deleteNote } from '../notes/delete-note';
import { readNote } from '../notes/read-note';
import { writeNote } from '../notes/write-note';
import { setPromptLabel } from '../prompts/versions';
import { getDiff } from './get-diff';
import { getHistory } from './get-history';
import { purgeHistory } from './purge-history';
import { listTrash, purgeFromTrash, restoreFromTrash } from './trash';

const [MINUTE, DAY] = [60_000, 86_400_000];
afterEach(() => vi.useRealTimers());

const later = (milliseconds: number) => vi.setSystemTime(Date.now() + milliseconds);
const versions = async (local: LocalVault, path: string) =>
  (await local.run(getHistory, { path })).revisions.map(({ version }) => version);
const isStored = async (local: LocalVault, text: string) =>
  (await (await local.store()).history.content(hashOf(Buffer.from(text)))) !== undefined;

function autosave(local: LocalVault, content: string, more = {}) {
  return local.run(
    writeNote,
    { path: 'A', content, ...more },
    { as: { ...local.owner, credential: { kind: 'session', id: 'browser' } } },
  );
}

it("folds a person's autosaves of a few minutes into one entry, whose diff covers them all", async () => {
  const local = await openVault({ 'A.md': 'start\n' });
  for (const text of ['start\no\n', 'start\non\n', 'start\none\n']) await autosave(local, text);
  expect(await versions(local, 'A')).toEqual([4, 1]);
  expect((await local.run(getDiff, { path: 'A', version: 4 })).diff).toContain(' start\n+one\n');
  expect((await local.run(readNote, { path: 'A', version: 3 })).body).toBe('start\non\n');

  later(5 * MINUTE);
  await autosave(local, 'start\none two\n');
  expect(await versions(local, 'A')).toEqual([5, 4, 1]);

  await (await local.store()).prune(Date.now() + 2 * DAY);
  expect([await versions(local, 'A'), await isStored(local, 'start\non\n')]).toEqual([[5, 4, 1], false]);
});

it("folds nothing across an agent's change, a stated reason or a large cut", async () => {
  const local = await openVault({ 'A.md': 'a' });
  await autosave(local, 'ab');
  await local.run(writeNote, { path: 'A', content: 'abc' }, { as: local.agent() });
  await autosave(local, 'abcd');
  await autosave(local, 'abcde', { reason: 'on purpose' });
  await autosave(local, 'a long paragraph');
  await autosave(local, '');
  expect(await versions(local, 'A')).toEqual([7, 6, 5, 4, 3, 2, 1]);
});

it('keeps deleted notes and attachments in the trash, and restores one beside whatever has its path', async () => {
  const local = await openVault({ 'A.md': 'a', 'B.md': 'b', 'cup.png': 'png' });
  await local.run(deleteNote, { path: 'A', reason: 'stale' }, { as: local.agent() });
  await local.run(deleteNote, { path: 'cup.png' });
  await local.run(moveNote, { path: 'B', new_path: 'A' });
  const { trash } = await local.run(listTrash);
  expect(trash).toMatchObject([
    { path: 'cup.png', kind: 'attachment' },
    { path: 'A.md', actor: 'agent', reason: 'stale' },
  ]);

  for (const { id } of trash) await local.run(restoreFromTrash, { id });
  expect(local.files()).toEqual({ 'A.md': 'b', 'A (restored).md': 'a', 'cup.png': 'png' });
  expect([await versions(local, 'A (restored)'), await local.run(listTrash)]).toEqual([
    [3, 2, 1],
    { trash: [] },
  ]);
  await expect(local.run(restoreFromTrash, { id: trash[0].id })).rejects.toMatchObject({ code: 'not_found' });
});

it('prunes what has been replaced for longer than the retention, but no current or labelled version', async () => {
  const local = await openVault(
    { 'Prompts/P.md': 'one', 'Old.md': 'untouched', 'Gone.md': 'gone' },
    { TEPHRA_HISTORY_DAYS: '30' },
  );
  const write = (content) => local.run(writeNote, { path: 'Prompts/P', content }, { as: local.agent() });
  await write('two');
  await write('three');
  await local.run(setPromptLabel, { path: 'Prompts/P', label: 'production', version: 2 });
  await local.run(deleteNote, { path: 'Gone' });
  await local.run(readNote, { path: 'Old' }, { as: local.agent() });
  const { id } = await latestRun(local);
  later(100 * DAY);
  await local.run(writeNote, { path: 'Prompts/P', content: 'four' });

  await (await local.store()).prune(Date.now());
  expect([await versions(local, 'Prompts/P'), await versions(local, 'Old')]).toEqual([[4, 3, 2], [1]]);
  expect([await isStored(local, 'one'), await local.run(listTrash)]).toEqual([false, { trash: [] }]);
  expect((await local.run(getRun, { id })).calls.map(({ tool }) => tool)).toEqual([
    'write_note',
    'write_note',
  ]);
  expect((await undoLatest(local)).conflict_details).toMatchObject([{ kind: 'history_gone' }]);
});

it('purges a history for good, leaving none of its words in the databases, and reuses no version', async () => {
  const local = await openVault({ 'A.md': 'zanzibar', 'B.md': 'timbuktu' });
  const state = () => Object.values(readFiles(join(local.data, 'state'), 'latin1')).join();
  await local.run(writeNote, { path: 'A', content: 'clean' });
  await local.run(deleteNote, { path: 'B' });
  expect(state()).toMatch(/zanzibar[^]*timbuktu|timbuktu[^]*zanzibar/);

  await expect(local.run(purgeHistory, { path: 'A' }, { as: local.agent() })).rejects.toMatchObject({
    code: 'forbidden',
  });
  await local.run(purgeHistory, { path: 'A' });
  await local.run(purgeFromTrash, { id: (await local.run(listTrash)).trash[0].id });
  expect(state()).not.toMatch(/zanzibar|timbuktu/);
  expect([await versions(local, 'A'), await isStored(local, 'zanzibar'), await local.run(listTrash)]).toEqual(
    [[2], false, { trash: [] }],
  );
  expect((await local.run(writeNote, { path: 'B', content: 'again' })).version).toBe(3);
});
