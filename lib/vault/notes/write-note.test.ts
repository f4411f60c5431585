import * as fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readFiles, writeFiles } from '@/e2e/support/files';
import { openVault } from '@/e2e/support/open-vault';
import { writeAttachment } from '../files/attachments';
import { getLinks } from '../find/get-links';
import { rebuildIndex } from '../health/index-health';
import { getHistory } from '../history/get-history';
import { restoreNote } from '../history/restore-note';
import { moveNote } from '../move/move-note';
import { deleteNote } from './delete-note';
import { editNote } from './edit-note';
import { readNote } from './read-note';
import { writeNote } from './write-note';

it('keeps frontmatter, and history keeps the loser with its reason', async () => {
  const local = await openVault({ 'a.md': '---\nzip: 01234 # keep\n---\nold' });
  await local.run(
    writeNote,
    { path: 'A', body: 'new', metadata: { done: true }, reason: 'tidy' },
    { as: local.agent() },
  );
  expect(local.files()).toEqual({ 'a.md': '---\nzip: 01234 # keep\ndone: true\n---\nnew' });
  expect((await local.run(getHistory, { path: 'a' })).revisions[0]).toMatchObject({
    version: 2,
    actor: 'agent',
    reason: 'tidy',
  });
  expect((await local.run(readNote, { path: 'a', version: 1 })).body).toBe('old');
});

it.each([
  ['a', 0, 1],
  ['a', 2, 1],
  ['missing', 3, 0],
])('refuses to write %s at if_version %i', async (path, if_version, current_version) => {
  const local = await openVault({ 'a.md': 'old' });
  await expect(local.run(writeNote, { path, body: 'new', if_version })).rejects.toMatchObject({
    code: 'version_conflict',
    details: { current_version, provided_version: if_version },
  });
  expect(local.files()).toEqual({ 'a.md': 'old' });
});

it('lets exactly one of several writers at one version win, and lands every append', async () => {
  const local = await openVault({ 'a.md': 'start\n', 'log.md': '' });
  const numbers = Array.from({ length: 25 }, (_, n) => String(n));
  const writes = await Promise.allSettled(
    numbers.map((body) => local.run(writeNote, { path: 'a', body, if_version: 1 })),
  );
  expect(writes.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);

  await Promise.all(numbers.map((text) => local.run(editNote, { path: 'log', operation: 'append', text })));
  expect(local.files()['log.md'].split(/\s+/).filter(Boolean).sort()).toEqual(numbers.toSorted());
});

it.each([
  ['invalid_input', { path: 'a' }],
  ['invalid_input', { path: 'a', body: 'x', content: 'y' }],
  ['invalid_input', { path: 'a', body: 'half \ud83d' }],
  ['invalid_input', { path: 'a', body: 'x', colour: 'red' }],
  ['invalid_input', { path: 'broken', body: '---\na: [oops\n---\n', metadata: { b: 1 } }],
  ['invalid_path', { path: 'cup.png', body: 'x' }],
  ['already_exists', { path: 'a.md/b', body: 'x' }],
  ['too_large', { path: 'a', body: 'é'.repeat(600) }],
  ['too_large', { path: 'a', body: `---\nk: ${'v'.repeat(200)}\n---\n` }],
])('gives %s for %j and changes nothing', async (code, input) => {
  const files = { 'a.md': 'old', 'broken.md': '---\na: [oops\n---\n', 'cup.png': 'png' };
  const local = await openVault(files, {
    TEPHRA_MAX_NOTE_BYTES: '1000',
    TEPHRA_MAX_FRONTMATTER_BYTES: '100',
  });
  await expect(local.run(writeNote, input)).rejects.toMatchObject({ code });
  expect(local.files()).toEqual(files);
});

it('refuses a file past the quota, but still lets the vault be tidied', async () => {
  const local = await openVault({ 'a.md': 'a', 'b.md': 'b' }, { TEPHRA_MAX_VAULT_FILES: '2' });
  await expect(local.run(writeNote, { path: 'c', body: 'c' })).rejects.toMatchObject({
    code: 'quota_exceeded',
  });
  await local.run(deleteNote, { path: 'a' });
  expect(await local.run(writeNote, { path: 'c', body: 'c' })).toMatchObject({ version: 1 });
});

it('follows no symbolic link, to read or to write', async () => {
  const local = await openVault();
  const outside = join(local.data, 'outside');
  writeFiles(outside, { 'secret.md': 'secret' });
  fs.symlinkSync(outside, join(local.folder, 'door'));
  fs.symlinkSync(join(outside, 'secret.md'), join(local.folder, 'peek.md'));
  for (const path of ['door/secret', 'peek', 'door/new']) {
    await expect(local.run(readNote, { path })).rejects.toMatchObject({ code: 'not_found' });
    await expect(local.run(deleteNote, { path })).rejects.toMatchObject({ code: 'not_found' });
    await expect(local.run(writeNote, { path, body: 'x' })).rejects.toMatchObject({ code: 'invalid_path' });
  }
  expect(readFiles(outside)).toEqual({ 'secret.md': 'secret' });
});

it("keeps a file's mode", async () => {
  const local = await openVault({ 'a.md': 'private' });
  fs.chmodSync(join(local.folder, 'a.md'), 0o600);
  await local.run(writeNote, { path: 'a', body: 'still private' });
  expect(fs.statSync(join(local.folder, 'a.md')).mode & 0o777).toBe(0o600);
});

it('brings back a replaced or deleted attachment that was only ever on disk', async () => {
  const local = await openVault({ 'cup.png': 'first' });
  await local.run(writeAttachment, { path: 'cup.png', bytes: Buffer.from('second') });
  await local.run(deleteNote, { path: 'cup.png' });
  expect(await local.run(restoreNote, { path: 'cup.png', version: 1 })).toMatchObject({ version: 4 });
  expect(local.files()).toEqual({ 'cup.png': 'first' });
});

it('writes and edits a note too large for the main thread', async () => {
  const local = await openVault({ 'Tea.md': '' });
  const body = `# Big\n${'a line of text\n'.repeat(30_000)}## End\n[[Tea]]\n`;
  await local.run(writeNote, { path: 'big', body });
  await local.run(editNote, {
    path: 'big',
    operation: 'append_to_section',
    section: 'End',
    text: '[[Milk]]',
  });
  expect((await local.run(getLinks, { path: 'big' })).links.map(({ text }) => text)).toEqual(['Tea', 'Milk']);
  await expect(local.run(writeNote, { path: 'big', body, if_version: 1 })).rejects.toMatchObject({
    details: { current_version: 2 },
  });
});

describe('files as people save them', () => {
  const text =
    '---\ntags: [café]\n---\n# Crème brûlée\n\nLe goût du café à côté de la forêt, très apprécié. [[Thé]]\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  it.each([
    ['UTF-8 with a BOM and CRLF', Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`), 'utf8'],
    ['UTF-16LE', utf16, 'utf16le'],
    ['Windows-1252', Buffer.from(text, 'latin1'), 'latin1'],
  ] as const)(
    '%s reads as its clean twin, and an edit changes only its own bytes',
    async (_, bytes, encoding) => {
      const local = await openVault({ 'a.MD': bytes, 'The\u0301.md': '' });
      const note = await local.run(readNote, { path: 'a' });
      expect(note).toMatchObject({ path: 'a.MD', title: 'Crème brûlée', tags: ['café'] });
      expect((await local.run(getLinks, { path: 'a' })).links[0].target).toBe('The\u0301.md');

      const { title, metadata, body } = note;
      expect(await local.run(writeNote, { path: 'a', title, metadata, body })).toMatchObject({ version: 1 });
      await local.run(editNote, { path: 'a', operation: 'replace_text', find: 'forêt', text: 'rivière' });
      const expected = Buffer.from(bytes.toString(encoding).replace('forêt', 'rivière'), encoding);
      expect(fs.readFileSync(join(local.folder, 'a.MD'))).toEqual(expected);
    },
  );
});

it("never changes a note's `created`, though its file is replaced", async () => {
  const local = await openVault({ 'Tea.md': 'Tea' });
  const born = new Date('2020-01-02T03:04:05Z');
  await local.restart(() => {
    writeFiles(local.folder, { 'Index.md': '[[Tea]]' });
    fs.utimesSync(join(local.folder, 'Index.md'), born, born);
  });
  await local.run(moveNote, { path: 'Tea.md', new_path: 'Chai.md' });
  await local.run(editNote, { path: 'Index.md', operation: 'append', text: 'More' });
  await local.run(deleteNote, { path: 'Index.md' });
  await local.run(restoreNote, { path: 'Index.md', version: 1 });
  await local.run(rebuildIndex);
  expect(await local.run(readNote, { path: 'Index.md' })).toMatchObject({ created: born.toISOString() });
});
