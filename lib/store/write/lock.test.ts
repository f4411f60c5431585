import { join } from 'node:path';
import { expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { listTrash, restoreFromTrash } from '../../vault/history/trash';
import { deleteNote } from '../../vault/notes/delete-note';
import { writeNote } from '../../vault/notes/write-note';
import { withWriteLock } from './lock';

it('lets the holder of the lock read a change on disk that has not been scanned', async () => {
  const local = await openVault({ 'a.md': 'one' });
  const vault = await local.store();
  const found = await vault.write(async () => {
    writeFiles(local.folder, { 'a.md': 'two', 'b.md': 'new' });
    return [(await vault.find('a.md')).version, String((await vault.readNote('b.md')).bytes)];
  });
  expect(found).toEqual([2, 'new']);
});

it('restores from the trash beside files that have only just appeared', async () => {
  const local = await openVault({ 'a.md': 'old' });
  await local.run(deleteNote, { path: 'a' });
  const [{ id }] = (await local.run(listTrash)).trash;
  writeFiles(local.folder, { 'a.md': 'new', 'a (restored).md': 'newer' });
  expect((await local.run(restoreFromTrash, { id })).path).toBe('a (restored 2).md');
});

it('throws at whatever would wait for the lock that it holds, and goes on working', async () => {
  const local = await openVault({ 'a.md': 'one' });
  const vault = await local.store();
  for (const nested of [
    () => vault.write(async () => undefined),
    () => withWriteLock(join(local.data, 'state/vaults/owner'), async () => undefined),
    () => vault.prune(0),
    () => vault.rebuild(),
  ])
    await expect(vault.write(nested)).rejects.toThrow('already holds the write lock');
  await local.run(writeNote, { path: 'a', body: 'two' });
});

it('lets a listener that is told of a change wait for its turn', async () => {
  const local = await openVault({ 'a.md': 'one' });
  const vault = await local.store();
  const turns = [];
  await vault.events.subscribe(() => turns.push(vault.write(async () => 'had its turn')));
  await local.run(writeNote, { path: 'a', body: 'two' });
  expect(await Promise.all(turns)).toEqual(['had its turn']);
});
