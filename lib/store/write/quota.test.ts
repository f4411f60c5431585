import { createHash } from 'node:crypto';
import { expect, it } from 'vitest';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { undoLatest } from '@/e2e/support/oversight';
import { moveNote } from '../../vault/move/move-note';
import { deleteNote } from '../../vault/notes/delete-note';
import { writeNote } from '../../vault/notes/write-note';

const SMALL = { TEPHRA_MAX_VAULT_BYTES: '600000', TEPHRA_HISTORY_DAYS: '1' };
const FULL = { code: 'quota_exceeded' };

/** Text that hardly compresses, in one word, so that search keeps little of it. */
function noise(seed: number, bytes = 20_000) {
  return createHash('shake256', { outputLength: bytes / 2 })
    .update(String(seed))
    .digest('hex');
}

async function fill(local: LocalVault, pathOf: (turn: number) => string, bytes?: number) {
  const writeForEver = async () => {
    for (let turn = 0; turn < 1000; turn++)
      await local.run(writeNote, { path: pathOf(turn), content: noise(turn, bytes) }, { as: local.agent() });
  };
  await expect(writeForEver()).rejects.toMatchObject(FULL);
}

it.each([
  ['new notes', (turn) => `New ${turn}`],
  ['versions of one note', () => 'Plan'],
])('undoes a run that filled the vault with %s', async (_, pathOf) => {
  const files = { 'Plan.md': noise(-1, 50_000) };
  const local = await openVault(files, SMALL);
  await local.run(writeNote, { path: 'Plan', content: 'Cut.' }, { as: local.agent() });
  await fill(local, pathOf);
  await undoLatest(local);
  expect(local.files()).toEqual(files);
});

it('lets a full vault be shortened, moved and deleted from, but not lengthened', async () => {
  const long = noise(-1, 80_000);
  const local = await openVault({ 'Long.md': long }, SMALL);
  await fill(local, (turn) => `New ${turn}`);
  await expect(local.run(writeNote, { path: 'Long', content: `${long}!` })).rejects.toMatchObject(FULL);
  await local.run(writeNote, { path: 'Long', content: long.slice(10) });
  await local.run(moveNote, { path: 'Long', new_path: 'Longer' });
  await local.run(deleteNote, { path: 'Longer' });
});

it('has room again once history is pruned', async () => {
  const local = await openVault({ 'Plan.md': '' }, SMALL);
  await fill(local, () => 'Plan');
  const vault = await local.store();
  await vault.prune(Date.now() + 3 * 86_400_000);
  expect(await vault.freeBytes()).toBeGreaterThan(100_000);
  await local.run(writeNote, { path: 'More', content: noise(-2) });
});
