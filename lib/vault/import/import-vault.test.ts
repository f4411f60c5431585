import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { makeZip, unzip } from '@/e2e/support/zip';
import { exportVault } from '../files/export-vault';
import { getTree } from '../find/tree-and-graph';
import { readNote } from '../notes/read-note';
import { importVault } from './import-vault';

function importZip(
  local: LocalVault,
  zip: Uint8Array,
  input = {},
  options?: Parameters<LocalVault['run']>[2],
) {
  writeFileSync(join(local.data, 'in.zip'), zip);
  return local.run(importVault, { source: join(local.data, 'in.zip'), ...input }, options);
}

it('drops clutter and the wrapper, and keeps settings, empty folders and dates', async () => {
  const local = await openVault();
  const zip = makeZip({
    'V/a.md': 'a',
    'V/.obsidian/app.json': '{}',
    'V/Empty/': '',
    'V/.DS_Store': 'x',
    '__MACOSX/V/._a.md': 'x',
  });
  const report = await importZip(local, zip);
  expect(local.files()).toEqual({ 'a.md': 'a', '.obsidian/app.json': '{}' });
  expect(report).toMatchObject({
    imported: 2,
    skipped: [{ path: '.DS_Store' }, { path: '__MACOSX/V/._a.md' }],
  });
  expect((await local.run(getTree)).folders).toEqual(['Empty']);
  expect((await local.run(readNote, { path: 'a' })).updated).toMatch(/^2021-06-1[45]/);
});

it('does not mistake the only folder of its own export for a wrapper', async () => {
  const files = { 'Only/a.md': 'a' };
  const exported = await buffer(await (await openVault(files)).run(exportVault));
  const local = await openVault();
  await importZip(local, exported);
  expect(local.files()).toEqual(files);
});

it.each([
  ['gbk', ['笔记/读书笔记.md', '日记.md']],
  ['gbk', ['笔记.md']],
  ['shift_jis', ['メモ/今日のにっき.md', 'としょかん.md']],
  ['cp437', ['Café über alles.md']],
])('reads names in %s, and says that it guessed', async (charset, names) => {
  const local = await openVault();
  const report = await importZip(
    local,
    makeZip(names.map((name) => ({ name: iconv.encode(name, charset) }))),
  );
  expect(Object.keys(local.files()).sort()).toEqual(names.toSorted());
  expect(report.warnings.map(({ path }) => path)).toEqual(names);
});

it('reads UTF-8 names without the flag, and backslashes as folders', async () => {
  const local = await openVault();
  const report = await importZip(local, makeZip([{ name: Buffer.from('Thé\\図書.md') }, { name: 'a.md' }]));
  expect(local.files()).toEqual({ 'Thé/図書.md': '', 'a.md': '' });
  expect(report.warnings).toEqual([]);
});

it('skips each bad entry with its reason, and imports the rest', async () => {
  const local = await openVault({ taken: 'a file' }, { TEPHRA_MAX_NOTE_BYTES: '100' });
  const { imported, skipped } = await importZip(
    local,
    makeZip([
      { name: 'good.md', content: 'good' },
      { name: 'GOOD.md', content: 'twin' },
      { name: '../escape.md' },
      { name: '/absolute.md' },
      { name: 'link.md', content: '../../state/secret', mode: 0o120777 },
      { name: 'big.md', content: 'x'.repeat(101) },
      { name: 'liar.md', content: 'x'.repeat(5000), claims: { size: 10 } },
      { name: 'damaged.md', content: 'x', claims: { checksum: 1 } },
      { name: 'locked.md', content: 'x', claims: { encrypted: true } },
      { name: 'taken/inside.md' },
    ]),
  );
  expect(imported).toBe(1);
  expect(Object.fromEntries(skipped.map(({ path, reason }) => [path, reason]))).toEqual({
    'GOOD.md': expect.stringContaining('same name'),
    '../escape.md': expect.stringContaining('".."'),
    '/absolute.md': expect.stringContaining('absolute'),
    'link.md': expect.stringContaining('Symbolic'),
    'big.md': expect.stringContaining('TEPHRA_MAX_NOTE_BYTES'),
    'liar.md': expect.stringContaining('damaged'),
    'damaged.md': expect.stringContaining('damaged'),
    'locked.md': expect.stringContaining('encrypted'),
    'taken/inside.md': expect.stringContaining('is a file'),
  });
  expect(local.files()).toEqual({ taken: 'a file', 'good.md': 'good' });
});

it('overwrites only when asked, and then keeps the old version', async () => {
  const local = await openVault({ 'a.md': 'mine', 'same.md': 'same' });
  const zip = makeZip({ 'A.md': 'theirs', 'same.md': 'same' });
  expect(await importZip(local, zip)).toMatchObject({
    imported: 0,
    unchanged: 1,
    skipped: [{ path: 'A.md' }],
  });
  await importZip(local, zip, { overwrite: true });
  expect(local.files()).toEqual({ 'a.md': 'theirs', 'same.md': 'same' });
  expect((await local.run(readNote, { path: 'a', version: 1 })).body).toBe('mine');
});

it.each([
  ['invalid_input', Buffer.from('not a zip')],
  ['invalid_input', makeZip({ 'a.md': 'a' }).subarray(0, -10)],
  ['quota_exceeded', makeZip({ 'a.md': 'a', 'b.bin': Buffer.alloc(2_000_000) })],
])('refuses a whole zip with %s before writing anything', async (code, zip) => {
  const local = await openVault({}, { TEPHRA_MAX_VAULT_BYTES: '1000000' });
  await expect(importZip(local, zip)).rejects.toMatchObject({ code });
  expect(local.files()).toEqual({});
});

it('lets a token import settings but nothing that would run, and only into its folders', async () => {
  const local = await openVault();
  const zip = makeZip({
    '.obsidian/app.json': '{}',
    '.obsidian/plugins/x/main.js': 'run()',
    '.git/hooks/pre-commit': 'run',
    'W/a.md': 'a',
  });
  await importZip(local, zip, {}, { as: local.agent({ folders: ['W'] }) });
  expect(local.files()).toEqual({ 'W/a.md': 'a' });
  await importZip(local, zip, {}, { as: local.agent() });
  expect(local.files()).toEqual({ 'W/a.md': 'a', '.obsidian/app.json': '{}' });
  const exported = await local.run(exportVault, {}, { as: local.agent({ folders: ['W'] }) });
  expect(await unzip(await buffer(exported))).toEqual({ 'W/a.md': 'a' });
});

it('imports a folder into a folder, with progress', async () => {
  const local = await openVault();
  writeFiles(
    join(local.data, 'source'),
    Object.fromEntries(Array.from({ length: 250 }, (_, n) => [`n${n}.md`, `${n}`])),
  );
  const done: number[] = [];
  const input = { source: join(local.data, 'source'), folder: 'Inbox' };
  expect(
    await local.run(importVault, input, { onProgress: (progress) => done.push(progress.done) }),
  ).toMatchObject({ imported: 250 });
  expect(local.files()['Inbox/n249.md']).toBe('249');
  expect(done).toEqual([100, 200, 250]);
});
