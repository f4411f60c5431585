import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { readFiles } from '../support/files';
import { TestServer } from '../support/server';
import { ownServer } from '../support/shared-server';
import { copyOfCommand, handOver, scratchDir, UNPRIVILEGED } from '../support/unprivileged';
import { makeZip } from '../support/zip';

const FILES = { 'Plan.md': 'The old plan.', 'One.md': '[[Plan]]', 'Two.md': '[[Plan]]' };

async function prepare(server) {
  const user = await server.user(FILES);
  if (server.options.as) handOver(server.data);
  const agent = await user.agent();
  await agent.call('search_notes', { query: 'plan' });
  return { user, agent };
}

/** Every kind of change is refused in plain words, reading goes on, and all works again after `mend`. */
async function expectRefusalsUntil({ user, agent }, refusal, mend) {
  const noise = randomBytes(200_000).toString('base64');
  const changes = [
    ['PUT', '/api/notes/Plan', { json: { body: 'The new plan.' } }],
    ['PUT', '/api/notes/Plan', { json: { body: noise } }],
    ['PUT', '/api/notes/New/Note', { json: { body: 'New.' } }],
    ['PUT', '/api/files/picture.png', { body: noise }],
    ['POST', '/api/move', { json: { path: 'Plan', new_path: 'Scheme' } }],
    ['DELETE', '/api/notes/Plan'],
    ['POST', '/api/import', { body: makeZip({ 'A.md': noise, 'B.md': 'b' }) }],
  ];
  for (const change of changes) {
    const { body } = await agent.api.request(...change);
    expect(body, change.slice(0, 2).join(' ')).toMatchObject(refusal);
    expect(body.message).not.toContain(user.server.data);
    expect(readFiles(user.folder)).toEqual(FILES);
  }
  expect(await agent.attempt('write_note', { path: 'Plan', body: 'New.' })).toMatchObject(refusal);
  expect(await agent.call('read_note', { path: 'Plan' })).toMatchObject({
    body: 'The old plan.',
    version: 1,
  });
  expect((await agent.call('search_notes', { query: 'old' })).results).toHaveLength(1);

  mend();
  expect(await agent.call('write_note', { path: 'Plan', body: 'New.', if_version: 1 })).toMatchObject({
    version: 2,
  });
  expect((await agent.call('move_note', { path: 'Plan', new_path: 'Scheme' })).updated_count).toBe(2);
  expect(await user.server.cli('doctor')).toContain('No problems.');
}

it('refuses changes while no file may grow, and recovers', async () => {
  const server = await ownServer();
  const setting = await prepare(server);
  const limitFiles = (bytes) => execFileSync('prlimit', ['--pid', String(server.pid), `--fsize=${bytes}:`]);
  // A short note can still be written, so it is recording it that fails, after the file was replaced.
  limitFiles(4096);
  const refusal = { error: 'storage_full', message: expect.stringContaining('full') };
  await expectRefusalsUntil(setting, refusal, () => limitFiles('unlimited'));
});

it('refuses changes on a disk that is really full, and says why it cannot start on a read-only one', async (test) => {
  const data = scratchDir();
  if (spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=8m', 'tmpfs', data]).status !== 0)
    test.skip('Mounting a small disk needs privileges');
  const server = new TestServer({}, data);
  onTestFinished(async () => {
    await server.stop();
    execFileSync('umount', [data]);
  });
  await server.start();
  const setting = await prepare(server);
  expect(() => writeFileSync(join(data, 'ballast'), Buffer.alloc(9 << 20))).toThrow('ENOSPC');
  const refusal = { error: 'storage_full', message: expect.stringContaining('full') };
  await expectRefusalsUntil(setting, refusal, () => rmSync(join(data, 'ballast')));

  await server.stop();
  execFileSync('mount', ['-o', 'remount,ro', data]);
  await expect(server.start()).rejects.toThrow(/tephra: .*TEPHRA_DATA.*read-only/);
  execFileSync('mount', ['-o', 'remount,rw', data]);
  await server.start();
  expect((await setting.agent.call('read_note', { path: 'Scheme' })).body).toBe('New.');
});

it('refuses changes while its folders may not be written, and recovers', async () => {
  const data = scratchDir();
  handOver(data);
  const server = await TestServer.start({ bin: copyOfCommand(), as: { ...UNPRIVILEGED, cwd: data } }, data);
  onTestFinished(() => server.stop());
  const setting = await prepare(server);
  execFileSync('chmod', ['-R', 'a-w', data]);
  const refusal = { error: 'forbidden', message: expect.stringContaining('no permission') };
  await expectRefusalsUntil(setting, refusal, () => execFileSync('chmod', ['-R', 'u+w', data]));
});
