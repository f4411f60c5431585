import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { acceptLatest, type Call, remove, replace, runAll, write } from '@/e2e/support/run-calls';
import { writeNote } from '../notes/write-note';

const FILES = {
  'A.md': 'one\ntwo\nthree\n',
  'B.md': 'Keep.\nQuince needs an hour.\n',
  'C.md': 'Unrelated.\n',
};
const paste = replace('A', 'two', 'two Quince needs an hour.');
const cut = replace('B', 'Quince needs an hour.\n', '');

async function proposed(calls: Call[]) {
  const local = await openVault(FILES);
  const agent = local.agent({ access: 'propose' });
  await runAll(local, calls, agent);
  return { local, agent };
}

it.each<[string, Call[], string]>([
  ['a deletion', [remove('B'), paste], 'A'],
  ['a cut', [cut, paste], 'A'],
  ['a cut for a new note', [cut, write('New', 'Quince needs an hour.\n')], 'New'],
])('holds %s whose text a later, conflicting write was to take in', async (_, calls, edited) => {
  const { local } = await proposed([remove('C'), ...calls]);
  await local.run(writeNote, { path: edited, content: 'one\nmine\nthree\n' });
  const { decided, conflicts } = await acceptLatest(local);
  expect([decided.length, conflicts.length]).toEqual([1, 2]);
  expect([local.files()['B.md'], local.files()['C.md']]).toEqual([FILES['B.md'], undefined]);
});

it('holds nothing where the write only awaits the deletion before it', async () => {
  const { local } = await proposed([remove('B'), write('B', 'Quince needs an hour.\n')]);
  expect((await acceptLatest(local)).conflicts).toEqual([]);
});

it('refuses to create a note that the token has already proposed, as it would directly', async () => {
  const create = (body: string): Call => [writeNote, { path: 'New', body, if_version: 0 }];
  const { local, agent } = await proposed([create('first')]);
  await expect(local.run(...create('second'), { as: agent })).rejects.toMatchObject({
    code: 'version_conflict',
  });
  await acceptLatest(local);
  expect(local.files()['New.md']).toBe('first');
});
