import { readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { listen } from '../support/events';
import { readFiles, temporaryDir, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { ownServer, sharedServer } from '../support/shared-server';
import { Api, signInWith } from '../support/user';
import { unzip } from '../support/zip';

const server = sharedServer();

function scratchFolder(files = {}) {
  const folder = temporaryDir();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFiles(folder, files);
  return folder;
}

it('prints only a token, which works after a restart, with a secret that only its owner can read', async () => {
  const own = new TestServer();
  onTestFinished(() => own.dispose());
  const token = await own.cli(
    'token',
    '--user',
    'writer',
    '--name',
    'Scribe',
    '--folder',
    'A',
    '--folder',
    'B',
    '--days',
    '2',
  );
  expect(token).toMatch(/^[\w-]+\.[\w-]+\.[\w-]+$/);
  expect(statSync(join(own.data, 'state/secret')).mode & 0o777).toBe(0o600);

  await own.start();
  const api = new Api(own.url, { Authorization: `Bearer ${token}` });
  await api.ok('PUT', '/api/notes/A/one', { body: 'one' });
  await api.ok('PUT', '/api/notes/A/one', { body: 'two' });
  const stream = await listen(api);
  await own.stop();
  await stream.ended;

  await own.start();
  expect(await api.ok('GET', '/api/me')).toMatchObject({ user_id: 'writer', folders: ['A', 'B'] });
  expect(await api.ok('GET', '/api/notes/A/one')).toMatchObject({ body: 'two', version: 2 });
});

it.each([
  [['token', '--user', '../up'], 'A user name has'],
  [['token', '--user', 'LOCAL'], 'differs only in case'],
  [['token', '--user', 'a', '--days', 'many'], '"days"'],
  [['token', '--user', 'a', '--access', 'all'], 'read, propose, write'],
  [['login'], '--user'],
  [['serve', '--port', 'http'], 'PORT'],
  [['serve', '--vault', 'no such folder'], 'is not a folder'],
  [['import', 'no such zip', '--user', 'a'], 'no such zip or folder'],
  [['export', 'out.zip', '--user', 'stranger'], 'There is no user'],
])('refuses %j with a plain message', async (args, message) => {
  await expect(server.cli(...args)).rejects.toMatchObject({
    code: 1,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

it('says when the port is taken', async () => {
  await expect(server.cli('serve', '--port', server.port)).rejects.toThrow(`Port ${server.port} is in use`);
});

it('imports, reindexes and exports beside a running server', async () => {
  const files = { 'a.md': '[[b]]', 'Sub/b.md': 'b', '.obsidian/app.json': '{}' };
  const [source, out] = [scratchFolder({ ...files, '.DS_Store': 'x' }), join(scratchFolder(), 'out.zip')];
  expect(await server.cli('import', source, '--user', 'mover')).toMatch(
    /^Skipped \.DS_Store: .*\n3 imported, 0 already there, 1 skipped\.$/,
  );

  const agent = await (await server.user(undefined, 'mover')).agent();
  expect((await agent.call('get_backlinks', { path: 'Sub/b' })).backlinks).toMatchObject([{ path: 'a.md' }]);
  expect(await server.cli('reindex')).toContain('mover: 2 notes indexed.');
  await server.cli('export', out, '--user', 'mover');
  expect(await unzip(readFileSync(out))).toEqual(files);
});

it.each([{}, { 'a.md': 'mine' }])('serves a folder in place and adds nothing to it: %j', async (files) => {
  const folder = scratchFolder(files);
  const person = await signInWith((await ownServer({ args: ['--vault', folder] })).link);
  expect((await person.ok('GET', '/api/index/health')).note_count).toBe(Object.keys(files).length);
  await person.ok('PUT', '/api/notes/b', { body: 'new' });
  await person.ok('POST', '/api/move', { path: 'b', new_path: 'c' });
  expect(readFiles(folder)).toEqual({ ...files, 'c.md': 'new' });
});
