import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { listNotes } from '../../vault/notes/list-notes';
import { readNote } from '../../vault/notes/read-note';

// The copy advances whenever Tephra pauses between two looks, so the machine's speed does not matter.
const pending = vi.hoisted(() => []);
vi.mock('node:timers/promises', async (original) => {
  const timers = await original();
  return {
    ...timers,
    setTimeout(...args) {
      for (const step of pending.splice(0, 9)) step();
      return timers.setTimeout(...args);
    },
  };
});

function bitByBit(paths, step) {
  paths.slice(0, 4).forEach(step);
  pending.push(...paths.slice(4).map((path) => () => step(path)));
}

it('records no deletion while the folder is removed and copied back a few files at a time', async () => {
  const files = Object.fromEntries(Array.from({ length: 30 }, (_, n) => [`${n}.md`, `note ${n}`]));
  const local = await openVault(files);

  bitByBit(Object.keys(files), (path) => rmSync(join(local.folder, path)));
  await expect(local.run(readNote, { path: '3' })).rejects.toMatchObject({
    code: 'busy',
    details: { cause: 'folder_unavailable' },
  });

  bitByBit(Object.keys(files), (path) => writeFiles(local.folder, { [path]: files[path] }));
  expect(await local.run(readNote, { path: '29' })).toMatchObject({ body: 'note 29', version: 1 });
  const { notes } = await local.run(listNotes);
  expect(notes.map(({ version }) => version)).toEqual(Array(30).fill(1));
});
