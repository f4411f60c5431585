import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it } from 'vitest';
import { readFiles } from '../support/files';
import { ownServer, sharedServer } from '../support/shared-server';
import { stdioAgent } from '../support/stdio-agent';

// With one vault open at a time, using another closes it.
const server = sharedServer({ env: { TEPHRA_OPEN_VAULTS: '1' } });
const FILES = { 'Plan.md': 'Quince jam. #fruit', 'Index.md': '[[Plan]]' };
const stateOf = (user) => join(user.server.data, 'state/vaults', user.name);

let bystander;
async function closeVault(user) {
  bystander ??= await (await server.user({ 'Mine.md': 'Mine.' })).agent();
  await expect
    .poll(async () => {
      expect(await bystander.api.ok('GET', '/api/index/health')).not.toHaveProperty('notices');
      return readdirSync(stateOf(user));
    })
    .not.toContain('vault.db-wal');
}

let unlucky;
async function userWithHistory(isNew = false) {
  const user = isNew ? await server.user(FILES) : (unlucky ??= await server.user(FILES));
  const person = await user.person();
  await person.ok('GET', '/api/notes');
  const { version } = await person.ok('PATCH', '/api/notes/Plan', { operation: 'append', text: 'Plums.' });
  return { user, person, version, since: new Date().toISOString(), file: join(stateOf(user), 'vault.db') };
}

function spoilTable(file, table) {
  const db = new Sqlite(file);
  const page = db.prepare('SELECT rootpage FROM sqlite_schema WHERE name = ?').pluck().get(table);
  db.close();
  writeFileSync(file, readFileSync(file).fill(0xab, (page - 1) * 4096, page * 4096));
}

async function expectRebuilt({ user, person, version, since }, keepsHistory = false) {
  await expect
    .poll(async () => (await person.ok('GET', '/api/search?q=plums')).results)
    .toMatchObject([{ path: 'Plan.md' }]);
  const { notices } = await person.ok('GET', '/api/index/health');
  expect(notices).toMatchObject([{ code: 'database_rebuilt', message: expect.stringContaining('rebuilt') }]);
  expect(notices[0].at >= since).toBe(true);
  expect((await person.ok('GET', '/api/backlinks/Plan')).backlinks).toHaveLength(1);
  const now = await person.ok('GET', '/api/notes/Plan');
  if (keepsHistory) {
    expect(now.version).toBe(version);
    expect((await person.ok('GET', '/api/history/Plan')).revisions.length).toBeGreaterThan(1);
  } else expect(now.version).toBeGreaterThan(version);
  expect(Object.keys(readFiles(user.folder)).sort()).toEqual(['Index.md', 'Plan.md']);
  await person.ok('PATCH', '/api/notes/Index', { operation: 'append', text: 'It works.' });
}

it.each([
  ['is overwritten', (file) => writeFileSync(file, 'not a database '.repeat(1000))],
  ['is cut short', (file) => truncateSync(file, 10_000)],
  ['is empty', (file) => truncateSync(file)],
  ['has a bad page in its catalog', (file) => spoilTable(file, 'files'), true],
  ['has a bad page that only a search reads', (file) => spoilTable(file, 'note_search_data'), true],
])('sets aside and rebuilds a database that %s', async (_, spoil, keepsHistory = false) => {
  const setting = await userWithHistory();
  await closeVault(setting.user);
  spoil(setting.file);
  await expectRebuilt(setting, keepsHistory);
  expect(Object.keys(readFiles(stateOf(setting.user)))).toContainEqual(
    expect.stringMatching(/^damaged-.*vault\.db$/),
  );
  await closeVault(setting.user);
  expect(await bystander.call('read_note', { path: 'Mine' })).toMatchObject({ body: 'Mine.', version: 1 });
});

it('rebuilds a database that is missing', async () => {
  const setting = await userWithHistory();
  await closeVault(setting.user);
  rmSync(setting.file);
  await expectRebuilt(setting);
});

it('rebuilds a database that is deleted while in use, and ends its streams so that clients reconnect', async () => {
  const setting = await userWithHistory();
  const stream = await setting.person.fetch('GET', '/api/events');
  rmSync(setting.file);
  await stream.text();
  await expectRebuilt(setting);
});

it('goes on with its history when the activity log and the lock are damaged', async () => {
  const { user, person, version } = await userWithHistory(true);
  await closeVault(user);
  for (const name of ['activity.db', 'write.lock'])
    writeFileSync(join(stateOf(user), name), 'junk '.repeat(1000));
  const agent = await user.agent();
  expect((await agent.call('write_note', { path: 'Plan', body: 'New.' })).version).toBe(version + 1);
  expect((await person.ok('GET', '/api/runs')).runs).toMatchObject([{ change_count: 1 }]);
  expect(await person.ok('GET', '/api/index/health')).not.toHaveProperty('notices');
});

it('loses nothing when the server and tephra mcp append to one note at once', async () => {
  const user = await server.user({ 'Log.md': 'start\n' });
  const agent = await user.agent();
  const writers = { http: (...call) => agent.call(...call), stdio: await stdioAgent(server, user.name) };
  const lines = Object.keys(writers).flatMap((door) => Array.from({ length: 40 }, (_, n) => `${door} ${n}`));
  const changes = await Promise.all(
    lines.map((text) => writers[text.split(' ')[0]]('edit_note', { path: 'Log', operation: 'append', text })),
  );
  expect(readFiles(user.folder)['Log.md'].split('\n').filter(Boolean).sort()).toEqual(
    ['start', ...lines].sort(),
  );
  expect(new Set(changes.map(({ version }) => version)).size).toBe(lines.length);
});

it('refuses data of a newer format untouched, and names a damaged accounts database', async () => {
  const own = await ownServer();
  await (await (await own.user(FILES, 'ada')).person()).ok('GET', '/api/notes');
  await own.stop();
  const db = new Sqlite(join(own.data, 'state/vaults/ada/vault.db'));
  db.pragma('user_version = 9999');
  db.close();
  const before = readFiles(own.data, 'latin1');
  await expect(own.start()).rejects.toThrow('state/vaults/ada/vault.db was written by a newer Tephra');
  expect(readFiles(own.data, 'latin1')).toEqual(before);

  rmSync(join(own.data, 'state/vaults/ada'), { recursive: true });
  writeFileSync(join(own.data, 'state/accounts.db'), 'junk '.repeat(1000));
  await expect(own.start()).rejects.toThrow(/accounts\.db is damaged.*tephra doctor/);
  expect(await own.cli('doctor', '--repair')).toContain('No problems.');
  expect(await own.cli('token', '--user', 'ada')).toMatch(/^ey/);
});
