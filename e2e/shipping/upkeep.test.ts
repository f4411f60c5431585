import {
  cpSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { readFiles, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { sharedServer } from '../support/shared-server';
import { scratchDir } from '../support/unprivileged';
import { Api } from '../support/user';
import { makeZip } from '../support/zip';

const server = sharedServer();
const failureOf = (command) =>
  command.then(
    () => 'It did not fail',
    ({ stdout, stderr }) => stdout + stderr,
  );

it('backs up in the middle of changes, and restores notes, history and tokens', async () => {
  const links = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`Links/${n}.md`, '[[Hub0]]']));
  const user = await server.user(
    { ...links, 'Hub0.md': 'Hub.', '.obsidian/app.json': '{}', 'odd\\name': 'x' },
    'ada',
  );
  const agent = await user.agent();
  const file = join(scratchDir(), 'backup.zip');
  await agent.call('write_note', { path: 'Hub0', body: 'Second.' });
  let isDone = false;
  const backup = server.cli('backup', file).finally(() => (isDone = true));
  for (let n = 0; !isDone; n++) await agent.call('move_note', { path: `Hub${n}`, new_path: `Hub${n + 1}` });
  await backup;

  const copy = new TestServer();
  onTestFinished(() => copy.dispose());
  await copy.cli('restore', file);
  expect(await copy.cli('doctor')).toContain('No problems.');
  const files = readFiles(join(copy.data, 'vaults/ada'));
  const hub = files['Links/0.md'].slice(2, -2);
  const moved = Object.fromEntries(Object.keys(links).map((path) => [path, `[[${hub}]]`]));
  expect(files).toEqual({ ...moved, [`${hub}.md`]: 'Second.', '.obsidian/app.json': '{}', 'odd\\name': 'x' });

  await copy.start();
  const api = new Api(copy.url, agent.api.headers);
  expect((await api.ok('GET', `/api/notes/${hub}?version=1`)).body).toBe('Hub.');
  const { version } = await api.ok('PUT', `/api/notes/${hub}`, { body: 'Later.' });
  expect(await failureOf(copy.cli('restore', file, '--force'))).toContain('Tephra is running');
  await copy.stop();

  const before = readFiles(copy.data, 'latin1');
  expect(await failureOf(copy.cli('restore', file))).toContain('already holds data');
  const [whole, bad] = [readFileSync(file), join(scratchDir(), 'bad.zip')];
  const manifest = { 'tephra-backup.json': '{"format":1,"renamed":{"a":"vaults/../../out"}}' };
  for (const [bytes, message] of [
    [Buffer.from(whole).fill(1, whole.length >> 1, (whole.length >> 1) + 200), 'is damaged'],
    [makeZip({ 'Note.md': '' }), 'use tephra import'],
    [makeZip({ ...manifest, a: '' }), 'outside the data folder'],
  ]) {
    writeFileSync(bad, bytes);
    expect(await failureOf(copy.cli('restore', bad, '--force'))).toContain(message);
  }
  expect(readFiles(copy.data, 'latin1')).toEqual(before);

  const aside = /now in (\S+)\. /.exec(await copy.cli('restore', file, '--force'))[1];
  expect(readFiles(join(aside, 'vaults/ada'))[`${hub}.md`]).toBe('Later.');
  await copy.start();
  expect((await api.ok('GET', `/api/notes/${hub}`)).body).toBe('Second.');
  expect((await api.ok('PUT', `/api/notes/${hub}`, { body: 'Again.' })).version).toBeGreaterThan(version);
});

it('names what a backup leaves out, and spoils neither an earlier backup nor the data in place', async () => {
  const idle = new TestServer();
  onTestFinished(() => idle.dispose());
  const [source, file] = [scratchDir(), join(scratchDir(), 'notes.zip')];
  writeFiles(source, { 'Kept.md': 'Kept.' });
  await idle.cli('import', source, '--user', 'ada');
  symlinkSync('Kept.md', join(idle.data, 'vaults/ada/Link.md'));
  writeFiles(idle.data, { 'state/backing-up/left-by-an-interrupted-one': '' });
  expect(await idle.cli('backup', file)).toContain('Left out vaults/ada/Link.md');
  expect(existsSync(join(idle.data, 'state/backing-up'))).toBe(false);

  const good = readFileSync(file);
  writeFiles(idle.data, { 'state/vaults/ada/vault.db': 'junk '.repeat(1000) });
  expect(await failureOf(idle.cli('backup', file))).toMatch(/notes\.incomplete\.zip[^]*vault\.db/);
  expect(readFileSync(file).equals(good)).toBe(true);

  // Nothing can be renamed out of a folder on another file system.
  const elsewhere = mkdtempSync('/dev/shm/tephra-test-');
  onTestFinished(() => rmSync(elsewhere, { recursive: true }));
  cpSync(join(idle.data, 'state'), elsewhere, { recursive: true });
  rmSync(join(idle.data, 'state'), { recursive: true });
  symlinkSync(elsewhere, join(idle.data, 'state'));
  expect(await failureOf(idle.cli('restore', file, '--force'))).toContain('Nothing was changed');
  expect(readdirSync(idle.data).sort()).toEqual(['state', 'vaults']);
  expect(readFiles(join(idle.data, 'vaults/ada'))).toEqual({ 'Kept.md': 'Kept.' });
});

it('finds what is wrong without changing it, and repairs it when asked', async () => {
  const idle = new TestServer({ env: { TEPHRA_RATE_LIMT: '5' } });
  onTestFinished(() => idle.dispose());
  const source = scratchDir();
  writeFiles(source, { 'Kept.md': 'Kept.', 'Gone.md': 'Gone.', 'Edited.md': 'Old.' });
  for (const user of ['ada', 'bob']) await idle.cli('import', source, '--user', user);
  writeFiles(idle.data, {
    'vaults/ada/New.md': '',
    'vaults/ada/Edited.md': 'New.',
    'state/vaults/bob/vault.db': 'junk',
  });
  rmSync(join(idle.data, 'vaults/ada/Gone.md'));
  new Sqlite(join(idle.data, 'state/vaults/ada/vault.db'))
    .exec("UPDATE contents SET deflated = x'00'")
    .close();

  const before = readFiles(idle.data, 'latin1');
  const report = await failureOf(idle.cli('doctor'));
  for (const part of [
    'Did you mean TEPHRA_RATE_LIMIT?',
    'not in the index: New.md; in the index but not on disk: Gone.md; changed since they were indexed: Edited.md',
    'no longer match their checksum: 3',
    'Vault bob: The database is damaged',
    'Problems: 3. Run again with --repair',
  ])
    expect(report).toContain(part);
  expect(readFiles(idle.data, 'latin1')).toEqual(before);
  expect(await idle.cli('doctor', '--repair')).toContain('No problems.');
  expect(existsSync(join(idle.data, 'vaults/bob/Kept.md'))).toBe(true);
});

it('logs JSON lines with request ids, and no token, name or text', async () => {
  const user = await server.user({ 'Plan.md': '' });
  const agent = await user.agent();
  const headers = { 'X-Request-Id': 'from-the-proxy' };
  await agent.api.request('PUT', '/api/notes/Quince', { json: { body: 'quince' }, headers });
  await agent.call('write_note', { path: 'Plan', body: 'quince' });
  await agent.api.request('PUT', '/api/notes/Plan', { body: '{"body": quince' });
  await agent.api.request('GET', '/notes/Quince.md');
  await agent.api.request('GET', '/Quince');
  await fetch(`${server.url}/api/mcp?token=${agent.token}`, { method: 'POST' });
  const id = (await agent.api.request('GET', '/api/search?q=quince')).headers.get('x-request-id');
  await expect.poll(() => server.output).toContain(id);

  const logged = server.output.slice(server.output.indexOf(server.link) + server.link.length).trim();
  expect(server.output).toMatch(/^Listening on/);
  const lines = logged.split('\n').map((line) => JSON.parse(line));
  expect(lines).toContainEqual(
    expect.objectContaining({ request_id: id, route: '/api/search', status: 200 }),
  );
  expect(lines).toContainEqual(expect.objectContaining({ request_id: 'from-the-proxy', method: 'PUT' }));
  expect(logged).not.toMatch(/quince|eyJ|token=/i);
});
