import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { makeZip } from '@/e2e/support/zip';
import { writeAttachment } from '../files/attachments';
import { createFolder } from '../files/folders';
import { importVault } from '../import/import-vault';
import { moveNote } from '../move/move-note';
import { readNote } from '../notes/read-note';
import { writeNote } from '../notes/write-note';

const about = (name: string) => [
  { code: 'name_not_portable', message: expect.stringContaining(`"${name}"`) },
];

it.each([
  ['Why?.md', writeNote, { path: 'Why?', content: '' }],
  ['Etc.', writeNote, { path: 'Etc./b.md', content: '' }],
  ['12:30.png', writeAttachment, { path: '12:30.png', bytes: Buffer.from('x') }],
  ['OBSIDI~1', createFolder, { path: 'OBSIDI~1' }],
  ['aux.md', moveNote, { path: 'Old/a.md', new_path: 'aux.md' }],
  ['New ', moveNote, { path: 'Old', new_path: 'New ' }],
])('makes %j, with a warning', async (name, operation, input) => {
  const local = await openVault({ 'Old/a.md': '' });
  expect(await local.run(operation, input)).toMatchObject({ status: 'ok', warnings: about(name) });
});

it('warns an agent whose change waits for review', async () => {
  const local = await openVault({ 'a.md': '' });
  const as = local.agent({ access: 'propose' });
  const answer = await local.run(writeNote, { path: 'Why?', content: '' }, { as });
  expect(answer).toMatchObject({ status: 'pending', warnings: about('Why?.md') });
});

it('says nothing of names that exist, or that only resemble a troublesome one', async () => {
  const local = await openVault({ 'Q: A/Why?.md': 'One' });
  expect(await local.run(readNote, { path: 'Q: A/Why?' })).toMatchObject({ body: 'One', warnings: [] });
  for (const path of ['Q: A/Why?', 'Q: A/New', 'Console', 'com10', 'Chapters 1~3', 'chapter~12', 'a~b'])
    expect(await local.run(writeNote, { path, content: 'Two' })).not.toHaveProperty('warnings');
  expect(await local.run(moveNote, { path: 'Q: A/Why?.md', new_path: 'B/' })).not.toHaveProperty('warnings');
});

it('reports each new name of an import once', async () => {
  const local = await openVault({ 'a.md': '' });
  const source = join(local.data, 'in.zip');
  writeFileSync(source, makeZip({ 'Q?/a.md': 'A', 'Q?/b.md': 'B', 'nul.png': 'C' }));
  const { imported, warnings } = await local.run(importVault, { source });
  expect([imported, warnings.map(({ path }) => path).sort()]).toEqual([3, ['Q?', 'nul.png']]);
});
