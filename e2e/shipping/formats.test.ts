import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { expect, it, onTestFinished } from 'vitest';
import { ACCOUNT_MIGRATIONS, ACTIVITY_MIGRATIONS, VAULT_MIGRATIONS } from '@/db';
import { readFiles, writeFiles } from '../support/files';
import { TestServer } from '../support/server';
import { ownServer } from '../support/shared-server';
import { CHECKOUT } from '../support/unprivileged';

const FIXTURES = join(CHECKOUT, 'e2e/fixtures');
const CURRENT = `accounts${ACCOUNT_MIGRATIONS.length}-vault${VAULT_MIGRATIONS.length}-activity${ACTIVITY_MIGRATIONS.length}.json`;

/** A whole data folder, each file in gzip and base64, since a Space refuses a push with a binary file. */
async function makeFixture() {
  const server = await ownServer();
  const user = await server.user(
    { 'Plan.md': 'First. #jam', 'Index.md': '[[Plan]]', 'Old.md': 'Old.' },
    'ada',
  );
  const [agent, proposer] = [
    await user.agent({ name: 'Writer' }),
    await user.agent({ name: 'Proposer', access: 'propose' }),
  ];
  await agent.call('edit_note', {
    path: 'Plan',
    operation: 'append',
    text: 'Medlars.',
    reason: 'More fruit',
  });
  await agent.call('move_note', { path: 'Plan', new_path: 'Kitchen/Scheme' });
  await agent.call('delete_note', { path: 'Old' });
  await proposer.call('write_note', { path: 'Idea', body: 'Quinces.' });
  await server.stop();
  // The secret is made again on opening, so that none is published.
  const files = Object.entries(readFiles(server.data, 'latin1')).filter(([path]) => path !== 'state/secret');
  const packed = files.map(([path, bytes]) => [
    path,
    gzipSync(Buffer.from(bytes, 'latin1')).toString('base64'),
  ]);
  mkdirSync(FIXTURES, { recursive: true });
  writeFileSync(join(FIXTURES, CURRENT), `${JSON.stringify(Object.fromEntries(packed), null, 2)}\n`);
}

it('has a fixture of the current format: npm run fixture makes it', async () => {
  if (process.env.npm_lifecycle_event === 'fixture') await makeFixture();
  expect(readdirSync(FIXTURES)).toContain(CURRENT);
});

it.each([...new Set([...readdirSync(FIXTURES), CURRENT])])('opens the data of %s', async (name) => {
  const server = new TestServer();
  onTestFinished(() => server.dispose());
  const packed = Object.entries(JSON.parse(readFileSync(join(FIXTURES, name), 'utf8')));
  writeFiles(
    server.data,
    Object.fromEntries(packed.map(([path, text]) => [path, gunzipSync(Buffer.from(text, 'base64'))])),
  );
  await server.start();
  const user = await server.user(undefined, 'ada');
  const person = await user.person();
  const get = (path) => person.ok('GET', `/api/${path}`);

  expect((await get('tokens')).tokens).toMatchObject([
    { name: 'Proposer', access: 'propose' },
    { name: 'Writer' },
  ]);
  expect((await get('history/Kitchen/Scheme')).revisions).toMatchObject([
    { version: 3, action: 'move' },
    { version: 2, reason: 'More fruit' },
    { version: 1 },
  ]);
  expect((await get('search?q=medlars tag:jam')).results).toMatchObject([{ path: 'Kitchen/Scheme.md' }]);
  expect((await get('backlinks/Kitchen/Scheme')).backlinks).toMatchObject([{ path: 'Index.md' }]);

  await person.ok('POST', `/api/proposals/${(await get('proposals')).proposals[0].id}/accept`);
  await person.ok('POST', `/api/runs/${(await get('runs?actor=Writer')).runs[0].id}/undo`);
  expect(readFiles(user.folder)).toEqual({
    'Plan.md': 'First. #jam',
    'Index.md': '[[Plan]]',
    'Old.md': 'Old.',
    'Idea.md': 'Quinces.',
  });
});
