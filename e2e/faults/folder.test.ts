import {
  chmodSync,
  existsSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, it, onTestFinished } from 'vitest';
import { DEPARTURES, entriesAt, RETURNS } from '../support/absences';
import { readFiles, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { ownServer } from '../support/shared-server';
import { scratchDir } from '../support/unprivileged';
import { signInWith } from '../support/user';
import { unzip } from '../support/zip';

const FILES = { 'Plan.md': 'Quince jam.', 'F/Index.md': '[[Plan]]' };
const REFUSAL = {
  error: 'busy',
  cause: 'folder_unavailable',
  message: expect.stringContaining('unavailable'),
};

/** The output of a command that must exit with 1. */
async function failureOf(command) {
  const { code, stdout, stderr } = await command.catch((error) => error);
  expect(code).toBe(1);
  return stdout + stderr;
}

async function idleWith(files, ...users) {
  const [idle, source] = [new TestServer(), scratchDir()];
  onTestFinished(() => idle.dispose());
  writeFiles(source, files);
  for (const user of users) await idle.cli('import', source, '--user', user);
  return { idle, source, folder: join(idle.data, 'vaults', users[0]), zip: join(scratchDir(), 'b.zip') };
}

it('says on every door that a removed folder is away, and resumes when it is copied back', async () => {
  const server = await ownServer();
  const user = await server.user(FILES);
  const [person, agent] = [await user.person(), await user.agent()];
  DEPARTURES['is removed'](user.folder);
  await sleep(1500);

  expect(await person.request('GET', '/api/notes/Plan')).toMatchObject({ status: 503, body: REFUSAL });
  expect((await person.request('GET', '/api/export')).body).toMatchObject(REFUSAL);
  expect(await agent.attempt('write_note', { path: 'New', body: '' })).toMatchObject(REFUSAL);
  expect(await (await user.agent()).attempt('list_notes')).toMatchObject(REFUSAL);
  expect((await agent.api.ok('GET', '/api/index/health')).notices).toMatchObject([
    { code: 'folder_unavailable' },
  ]);
  expect(await failureOf(server.cli('doctor', '--repair'))).toContain(`${user.folder} is missing`);
  expect(existsSync(user.folder)).toBe(false);

  RETURNS['is copied back'](user.folder);
  expect(await agent.call('read_note', { path: 'Plan' })).toMatchObject({ version: 1 });
  expect((await person.ok('GET', '/api/trash')).trash).toEqual([]);
  writeFiles(user.folder, { 'F/Later.md': 'Plums.' });
  await expect.poll(async () => (await person.ok('GET', '/api/search?q=plums')).results).toHaveLength(1);
});

it.each(['is moved away', "leaves the system's files"])(
  'lets no command do harm while a folder %s',
  async (way) => {
    const { idle, source, folder, zip } = await idleWith(FILES, 'ann', 'bob');
    const exported = join(scratchDir(), 'export.zip');
    await idle.cli('backup', zip);
    await idle.cli('export', exported, '--user', 'ann');
    const good = [readFileSync(zip), readFileSync(exported)];
    DEPARTURES[way](folder);
    const left = entriesAt(folder);

    expect(await failureOf(idle.cli('backup', zip))).toMatch(/b\.incomplete\.zip[^]*ann is unavailable/);
    expect(await unzip(readFileSync(zip.replace('.zip', '.incomplete.zip')))).toHaveProperty([
      'vaults/bob/Plan.md',
    ]);
    for (const command of [
      ['export', exported],
      ['import', source],
    ])
      expect(await failureOf(idle.cli(...command, '--user', 'ann'))).toContain('unavailable');
    expect(await failureOf(idle.cli('reindex'))).toMatch(/bob: 2 notes[^]*ann: The vault is unavailable/);
    expect(await failureOf(idle.cli('doctor', '--repair'))).toContain('tephra confirm-empty');
    await idle.cli('token', '--user', 'ann');
    expect([readFileSync(zip), readFileSync(exported), entriesAt(folder)]).toEqual([...good, left]);

    expect(await idle.cli('confirm-empty', '--user', 'ann')).toContain('recorded as deleted: 2');
    await idle.cli('backup', zip);
    await idle.cli('restore', zip, '--force');
    expect(await idle.cli('doctor')).toContain('No problems.');
  },
);

it('starts on a folder served in place that is away, but not on one that it never knew', async () => {
  const folder = join(scratchDir(), 'notes');
  writeFiles(folder, FILES);
  const server = await ownServer({ args: ['--vault', folder] });
  const person = await signInWith(server.link);
  await person.ok('PUT', '/api/notes/Plan', { body: 'Plums.' });
  await server.stop();
  DEPARTURES['is moved away'](folder);

  await server.start();
  expect((await person.request('GET', '/api/notes')).body).toMatchObject(REFUSAL);
  expect(await failureOf(server.cli('doctor', '--vault', folder))).toContain('is missing');
  expect(await failureOf(server.cli('reindex', '--vault', `${folder}-misspelt`))).toContain(
    'is not a folder',
  );
  expect(existsSync(folder)).toBe(false);
  RETURNS['is moved back'](folder);
  expect((await person.ok('GET', '/api/notes/Plan?version=1')).body).toBe('Quince jam.');
});

it("keeps an earlier backup when a vault's database is missing", async () => {
  const { idle, zip } = await idleWith(FILES, 'ann');
  await idle.cli('backup', zip);
  const good = readFileSync(zip);
  rmSync(join(idle.data, 'state/vaults/ann/vault.db'));
  expect(await failureOf(idle.cli('backup', zip))).toContain('state/vaults/ann/vault.db');
  expect(readFileSync(zip)).toEqual(good);
});

it('backs up a vault that is a link to its folder, past what an interrupted backup left', async () => {
  const { idle, folder, zip } = await idleWith(FILES, 'ann');
  const elsewhere = join(scratchDir(), 'notes');
  renameSync(folder, elsewhere);
  symlinkSync(elsewhere, folder);
  writeFiles(idle.data, { 'state/backing-up/stale': 'stale' });
  writeFileSync(`${zip}.1.part`, 'half a zip');
  expect(await idle.cli('backup', zip)).toContain('files: 2');
  const good = readFileSync(zip);
  expect(Object.values(await unzip(good))).not.toContain('stale');

  DEPARTURES['is moved away'](elsewhere);
  expect(await failureOf(idle.cli('backup', zip))).toContain('ann is unavailable');
  expect([readFileSync(zip), existsSync(elsewhere)]).toEqual([good, false]);
});

it('restores the mode of each file from a backup', async () => {
  const { idle, folder, zip } = await idleWith(FILES, 'ann');
  const modes = { 'run.sh': 0o755, '.git/hooks/pre-commit': 0o750, 'Private.md': 0o600, 'Fixed.md': 0o444 };
  for (const [path, mode] of Object.entries(modes)) {
    writeFiles(folder, { [path]: path });
    chmodSync(join(folder, path), mode);
  }
  const before = readFiles(folder);
  await idle.cli('backup', zip);
  await idle.cli('restore', zip, '--force');
  expect(readFiles(folder)).toEqual(before);
  for (const [path, mode] of Object.entries(modes))
    expect(statSync(join(folder, path)).mode & 0o777).toBe(mode);
  expect(statSync(join(idle.data, 'state/accounts.db')).mode & 0o777).toBe(0o600);
});

it('says what an incomplete backup lacks when it is restored', async () => {
  const [idle, target, zip] = [new TestServer(), new TestServer(), join(scratchDir(), 'notes.zip')];
  onTestFinished(() => Promise.all([idle.dispose(), target.dispose()]));
  const { folder } = await idle.user(FILES, 'ann');
  await idle.cli('login', '--user', 'ann');
  await idle.cli('reindex', '--user', 'ann');
  rmSync(folder, { recursive: true });
  await failureOf(idle.cli('backup', zip));
  expect(await target.cli('restore', zip)).toContain('This backup was incomplete. It lacks vaults/ann.');
});
