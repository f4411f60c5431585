import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  truncateSync,
  utimesSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it, onTestFinished } from 'vitest';
import { readFiles, temporaryDir, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { scratchDir } from '../support/unprivileged';

// One Space lives through all these tests in turn. Each start has an empty disk of its own.
const disks = temporaryDir();
const server = new TestServer({ env: { TEPHRA_STORAGE: 'mirror' } });
const inMirror = (path) => join(server.data, path);
const mirrored = () => readFiles(inMirror('vaults/ada'));
const snapshots = (folder) => (existsSync(inMirror(folder)) ? readdirSync(inMirror(folder)).sort() : []);
const VAULT_SNAPSHOTS = 'state/vaults/ada/vault-snapshots';
const live = (path) => join(server.options.env.TEPHRA_LIVE_DATA, path);
let [starts, person, agent] = [0];

async function restart(signal, whileDown = () => {}) {
  await server.stop(signal);
  await whileDown();
  server.options.env.TEPHRA_LIVE_DATA = join(disks, String(++starts));
  await server.start();
}
const write = async (body, path = 'Plan') => (await agent.call('write_note', { path, body })).version;

afterAll(async () => {
  await server.dispose();
  rmSync(disks, { recursive: true, force: true });
});

it('takes in the files that were put in the bucket, and copies changes as they come', async () => {
  const user = await server.user(
    { 'Plan.md': 'First.', 'Old/Index.md': '[[Plan]]', '.obsidian/app.json': '{}' },
    'ada',
  );
  await restart();
  [person, agent] = [await user.person(), await user.agent()];
  await write('Second.');
  await agent.call('move_note', { path: 'Old', new_path: 'New' });
  await person.ok('POST', '/api/folders', { path: 'Empty' });
  const expected = { 'Plan.md': 'Second.', 'New/Index.md': '[[Plan]]', '.obsidian/app.json': '{}' };
  await expect.poll(mirrored, { timeout: 5000 }).toEqual(expected);
  await expect.poll(() => snapshots(VAULT_SNAPSHOTS), { timeout: 30_000 }).not.toHaveLength(0);
  // By name only, since drafts come and go.
  const names = readdirSync(server.data, { recursive: true });
  expect(names.filter((path) => /(vault|accounts)\.db/.test(path))).toEqual([]);
  expect(await person.ok('GET', '/api/index/health')).not.toHaveProperty('notices');
});

it('copies everything at SIGTERM, and restores it with its dates and numbers', async () => {
  const version = await write('Last words.');
  const state = () =>
    Promise.all(['notes', 'history/Plan', 'tree', 'runs'].map((path) => person.ok('GET', `/api/${path}`)));
  const before = await state();
  await restart('SIGTERM', () => utimesSync(inMirror('vaults/ada/New/Index.md'), 0, 0));
  expect(await state()).toEqual(before);
  expect(statSync(live('vaults/ada/New/Index.md')).mtimeMs).toBeGreaterThan(0);
  expect(await write('After.')).toBe(version + 1);
});

it('keeps a revocation through kill -9, and never uses a number twice', async () => {
  const { token, id } = await person.ok('POST', '/api/tokens', {});
  let highest = 0;
  for (const round of [1, 2]) {
    expect(await write(`Round ${round}.`)).toBeGreaterThan(highest);
    expect(await write(`Round ${round}.`, 'Fresh')).toBeGreaterThan(highest - 5);
    for (const n of [1, 2, 3]) highest = await write(`Lost, perhaps: ${round}.${n}`);
    if (round === 1) await person.ok('DELETE', `/api/tokens/${id}`);
    await restart('SIGKILL');
  }
  const headers = { Authorization: `Bearer ${token}` };
  expect((await fetch(`${server.url}/api/me`, { headers })).status).toBe(401);
  expect(await write('Safe.')).toBeGreaterThan(highest);
});

it('passes over a half-written snapshot, and finishes a half-copied change', async () => {
  await restart('SIGTERM');
  const version = await write('Newest.');
  await restart('SIGTERM', () => {
    truncateSync(inMirror(`${VAULT_SNAPSHOTS}/${snapshots(VAULT_SNAPSHOTS).at(-1)}`), 8192);
    const puts = [
      ['Moved.md', 'drafts/a'],
      ['Link.md', 'drafts/b'],
    ];
    writeFiles(server.data, {
      'vaults/ada/Moved.md': 'Placed.',
      'drafts/b': 'Still a draft.',
      'state/vaults/ada/batch.json': JSON.stringify({ puts, removals: ['New/Index.md'] }),
    });
  });
  const note = await agent.call('read_note', { path: 'Plan' });
  expect(note.body).toBe('Newest.');
  expect(note.version).toBeGreaterThan(version);
  expect((await agent.call('read_note', { path: 'Plan', version: 1 })).body).toBe('First.');
  const files = readFiles(live('vaults/ada'));
  expect(files).toMatchObject({ 'Moved.md': 'Placed.', 'Link.md': 'Still a draft.' });
  expect(files).not.toHaveProperty(['New/Index.md']);
  await expect.poll(mirrored).toEqual(files);
});

it('does not start, and leaves the mirror alone, when part of it cannot be read', async () => {
  await server.stop();
  const [file, away] = [inMirror('state/vaults/ada/versions.json'), join(scratchDir(), 'away')];
  renameSync(file, away);
  mkdirSync(file);
  const before = readFiles(server.data, 'latin1');
  await expect(restart()).rejects.toThrow('Could not start from the mirror');
  expect(readFiles(server.data, 'latin1')).toEqual(before);

  rmSync(file, { recursive: true });
  cpSync(away, file);
  // On the same disk, which holds the half that was read.
  await server.start();
  expect((await agent.call('read_note', { path: 'Plan' })).body).toBe('Newest.');
});

it('tells the user while the mirror is gone, and catches up when it is back', async () => {
  const away = `${server.data}-away`;
  onTestFinished(() => rmSync(away, { recursive: true, force: true }));
  await expect.poll(mirrored).toEqual(readFiles(live('vaults/ada')));
  renameSync(server.data, away);
  await write('Meanwhile.');
  const notices = async () => (await person.ok('GET', '/api/index/health')).notices;
  await expect.poll(notices).toMatchObject([{ code: 'mirror_failing' }]);
  renameSync(away, server.data);
  await expect.poll(mirrored).toMatchObject({ 'Plan.md': 'Meanwhile.' });
});

it('gives way to a newer server on the same bucket', async () => {
  const env = { ...server.options.env, TEPHRA_LIVE_DATA: join(disks, 'newer') };
  const newer = await TestServer.start({ env }, server.data);
  onTestFinished(() => newer.stop());
  await expect
    .poll(() => agent.attempt('write_note', { path: 'Plan', body: `Too late: ${Date.now()}` }))
    .toMatchObject({ error: 'busy' });
  expect((await person.request('DELETE', `/api/tokens/${agent.tokenId}`)).status).toBe(503);
  expect((await agent.call('read_note', { path: 'Moved' })).body).toBe('Placed.');
  await server.stop();
  await newer.stop();
  expect(mirrored()['Plan.md']).toBe('Meanwhile.');
});

it('copies what a command changes with no server running, and erases a deleted account', async () => {
  const source = scratchDir();
  writeFiles(source, { 'Added.md': 'By hand.' });
  await server.cli('import', source, '--user', 'ada');
  expect(mirrored()).toMatchObject({ 'Added.md': 'By hand.', 'Plan.md': 'Meanwhile.' });
  server.options.env.TEPHRA_LIVE_DATA = join(disks, 'for a command');
  expect(await server.cli('user', 'list')).toContain('ada\tactive');

  await restart();
  await person.ok('DELETE', '/api/me', { confirm: 'ada' });
  await server.stop('SIGKILL');
  expect(Object.keys(readFiles(server.data)).filter((path) => path.includes('/ada/'))).toEqual([]);
  await expect(TestServer.start({}, server.data)).rejects.toThrow('Set TEPHRA_STORAGE=mirror');
});
