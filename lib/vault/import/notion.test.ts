import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { makeZip } from '@/e2e/support/zip';
import { exportVault } from '../files/export-vault';
import { getLinks } from '../find/get-links';
import { importVault } from './import-vault';

const EXPORT = 'Export-8bf9cfec-cf32-408b-8877-b97abed310a5';
const part = (number: number) => `${EXPORT}-Part-${number}.zip`;
const PAGES = { 'Home 1a.md': '# Home\n\n[Tea](Home%201a/Tea%20(green)%202b.md)\n' };
const SUBPAGES = { 'Home 1a/Tea (green) 2b.md': '# Tea\n\n![](cup.png)\n', 'Home 1a/cup.png': 'png' };
const ALL = { ...PAGES, ...SUBPAGES };

const inFolder = (folder: string, files: Record<string, string>) =>
  Object.fromEntries(Object.entries(files).map(([path, text]) => [`${folder}/${path}`, text]));

function importZip(local: LocalVault, zip: Uint8Array, input = {}, as = local.owner) {
  writeFileSync(join(local.data, 'in.zip'), zip);
  return local.run(importVault, { source: join(local.data, 'in.zip'), ...input }, { as });
}

it.each([
  ['one part', { [part(1)]: makeZip(ALL) }],
  ['several parts', { [part(1)]: makeZip(PAGES), [part(2)]: makeZip(SUBPAGES) }],
  [
    'a folder in each part',
    {
      [part(1)]: makeZip(inFolder(EXPORT, PAGES)),
      [part(2)]: makeZip(inFolder(`${EXPORT}-Part-2`, SUBPAGES)),
    },
  ],
  ["one page's name", { 'ExportBlock-1f2e-Part-1.zip': makeZip(ALL) }],
  ['no part number', { [`75fcf660_${EXPORT}.zip`]: makeZip(ALL) }],
  ['a new zip from a Mac', { [`Notion/${part(1)}`]: makeZip(ALL), [`__MACOSX/Notion/._${part(1)}`]: 'x' }],
])('imports the pages of an export with %s, and their links resolve', async (_, entries) => {
  const local = await openVault();
  expect(await importZip(local, makeZip(entries))).toMatchObject({ imported: 3, skipped: [] });
  expect(local.files()).toEqual(ALL);
  expect((await local.run(getLinks)).links).toEqual([]);
  expect(await importZip(local, makeZip(entries))).toMatchObject({ imported: 0, unchanged: 3 });
  expect(readdirSync((await local.store()).raw.temporaryDir)).toEqual([]);
});

it('imports the folder of parts that a browser unpacked', async () => {
  const local = await openVault();
  const source = join(local.data, 'download');
  writeFiles(source, { [part(1)]: makeZip(PAGES), [part(2)]: makeZip(SUBPAGES), '.DS_Store': 'x' });
  await local.run(importVault, { source, folder: 'Notion' });
  expect(local.files()).toEqual(inFolder('Notion', ALL));
});

it("keeps a teamspace's folder, and unpacks no zip within a part", async () => {
  const local = await openVault();
  const inner = { 'Team/A.md': 'a', 'Team/broken.zip': 'PK', [`Team/${part(1)}`]: makeZip(ALL) };
  await importZip(local, makeZip({ [part(1)]: makeZip(inner) }));
  expect(Object.keys(local.files()).sort()).toEqual(Object.keys(inner).sort());
});

it.each([
  ['beside a note', { [part(1)]: makeZip(ALL), 'A.md': 'a' }],
  ['of another name', { 'Export-photos.zip': makeZip(ALL) }],
])('takes a zip %s for an attachment', async (_, entries) => {
  const local = await openVault();
  await importZip(local, makeZip(entries));
  expect(Object.keys(local.files()).sort()).toEqual(Object.keys(entries).sort());
});

it("unpacks nothing in Tephra's own export", async () => {
  const exported = await buffer(await (await openVault({ [part(1)]: makeZip(ALL) })).run(exportVault));
  const local = await openVault();
  await importZip(local, exported);
  expect(Object.keys(local.files())).toEqual([part(1)]);
});

it('names a damaged part, and imports nothing', async () => {
  const local = await openVault();
  const zip = makeZip({ [part(1)]: makeZip(PAGES), [part(2)]: makeZip(SUBPAGES).subarray(0, 60) });
  await expect(importZip(local, zip)).rejects.toThrow(`"${part(2)}" is damaged`);
  const understated = makeZip([{ name: part(1), content: makeZip(ALL), claims: { size: 10 } }]);
  await expect(importZip(local, understated)).rejects.toThrow(`"${part(1)}" is damaged`);
  expect([local.files(), readdirSync((await local.store()).raw.temporaryDir)]).toEqual([{}, []]);
});

const parts = (count: number, content: (index: number) => string | Uint8Array) =>
  makeZip(Array.from({ length: count }, (_, index) => ({ name: part(index), content: content(index) })));

it.each([
  [
    'files',
    { TEPHRA_MAX_VAULT_FILES: '2' },
    parts(3, (index) => makeZip({ [`${index}.md`]: '' })),
    /does not fit/,
  ],
  ['entries', { TEPHRA_MAX_VAULT_FILES: '2' }, parts(5, () => makeZip({ 'F/': '' })), /too many files/],
  [
    'bytes of zip',
    { TEPHRA_MAX_IMPORT_BYTES: '5000' },
    parts(2, () => 'x'.repeat(3000)),
    /TEPHRA_MAX_IMPORT_BYTES/,
  ],
  ['parts', {}, parts(101, () => makeZip({})), /more than 100 parts/],
])('holds all parts together to the limit on %s', async (_, settings, zip, message) => {
  const local = await openVault({}, settings);
  await expect(importZip(local, zip)).rejects.toThrow(message);
  expect(local.files()).toEqual({});
});

it('skips in a part what it would skip in any zip', async () => {
  const local = await openVault({}, { TEPHRA_MAX_NOTE_BYTES: '2000' });
  const inner = { 'A.md': 'a', '../out.md': 'x', '.git/hooks/x': 'x', 'Big.md': 'x'.repeat(3000) };
  const { skipped } = await importZip(local, makeZip({ [part(1)]: makeZip(inner) }), {}, local.agent());
  expect(skipped.map(({ path }) => path)).toEqual(['../out.md', '.git/hooks/x', 'Big.md']);
  expect(local.files()).toEqual({ 'A.md': 'a' });
});
