import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { getHistory } from '../../vault/history/get-history';
import type { VaultPath } from '../contract/vault-path';
import { VaultFolder } from '../disk/vault-folder';
import { hashOf } from '../vault/content';
import { VaultHandles } from '../vault/handles';
import { locateVault } from '../vault/location';
import { type DiskStep, Journal } from './journal';

const BEFORE = { 'a.md': 'moves', 'b.md': '[[a]]', 'c.md': 'goes' };
const hash = (text: string) => hashOf(Buffer.from(text));
const STEPS: DiskStep[] = [
  { act: 'rename', from: 'a.md', to: 'z.md' },
  { act: 'write', path: 'b.md', before: hash('[[a]]'), after: hash('[[z]]') },
  { act: 'remove', path: 'c.md', before: hash('goes') },
  { act: 'write', path: 'd.md', before: null, after: hash('new') },
];

/** Leaves the folder and journal as a crash after `done` steps would, and starts again. */
async function crashAfter(done: number, meanwhile?: (folder: string) => void) {
  const local = await openVault(BEFORE);
  const at = (path: string) => join(local.folder, path);
  const acts = [
    () => renameSync(at('a.md'), at('z.md')),
    () => writeFileSync(at('b.md'), '[[z]]'),
    () => rmSync(at('c.md')),
    () => writeFileSync(at('d.md'), 'new'),
  ];
  await local.restart(async () => {
    const handles = new VaultHandles(locateVault(local.services.config, 'owner'));
    handles.journal.begin(STEPS);
    await handles.close();
    for (const act of acts.slice(0, done)) act();
    meanwhile?.(local.folder);
  });
  return local;
}

it.each([0, 1, 2, 3, 4])('takes back a change that stopped after %i steps', async (done) => {
  const local = await crashAfter(done);
  expect(local.files()).toEqual(BEFORE);
  expect((await local.run(getHistory, { path: 'b' })).revisions).toHaveLength(1);
});

it('syncs every folder that it changes in taking a change back, before it clears the journal', async () => {
  const local = await openVault({ 'F/a.md': 'a', 'G/b.md': 'b' });
  await local.services.close();
  const handles = new VaultHandles(locateVault(local.services.config, 'owner'));
  handles.journal.begin([
    { act: 'rename', from: 'F/a.md', to: 'G/a.md' },
    { act: 'write', path: 'new.md', before: null, after: hash('new') },
  ]);
  renameSync(join(local.folder, 'F/a.md'), join(local.folder, 'G/a.md'));
  writeFileSync(join(local.folder, 'new.md'), 'new');
  const [flush, end] = [vi.spyOn(VaultFolder.prototype, 'flushFolders'), vi.spyOn(Journal.prototype, 'end')];
  onTestFinished(() => vi.restoreAllMocks());
  await handles.locked(async () => undefined).finally(() => handles.close());
  expect(flush).toHaveBeenCalledExactlyOnceWith(['F', 'G', '']);
  expect(flush).toHaveBeenCalledBefore(end);
  expect(local.files()).toEqual({ 'F/a.md': 'a', 'G/b.md': 'b' });
});

it('leaves alone a file that someone edited after the crash', async () => {
  const local = await crashAfter(4, (folder) => writeFileSync(join(folder, 'b.md'), 'typed later'));
  expect(local.files()).toEqual({ ...BEFORE, 'b.md': 'typed later' });
});

it('plans a change again when a file is saved on disk just before its commit', async () => {
  const local = await openVault({ 'a.md': 'first' });
  const [file, path] = [join(local.folder, 'a.md'), 'a.md' as VaultPath];
  let attempts = 0;
  await (
    await local.store()
  ).write(async (writer) => {
    const current = await writer.find(path);
    const bytes = Buffer.from(`${current && (await writer.bytesOf(current))} and ours`);
    if (++attempts === 1) writeFileSync(file, 'theirs');
    return writer.commit([{ type: 'write', path, bytes }], { actor: local.owner.actor });
  });
  expect(readFileSync(file, 'utf8')).toBe('theirs and ours');
});
