import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeFiles } from '../support/files';
import { reservePort } from '../support/ports';
import { ownServer } from '../support/shared-server';
import { scratchDir } from '../support/unprivileged';

const help = spawnSync('opa', ['run', '--help'], { encoding: 'utf8' });

/** Runs Open Policy Agent on loopback, and keeps it from asking for its latest version. */
async function startOpa(policy: string) {
  const [folder, address] = [scratchDir(), `127.0.0.1:${await reservePort()}`];
  writeFiles(folder, { 'tephra.rego': policy });
  const offline = help.stdout.includes('--skip-version-check')
    ? '--skip-version-check'
    : '--disable-telemetry';
  const args = ['run', '--server', offline, '--addr', address, '--log-level', 'error'];
  const opa = spawn('opa', [...args, join(folder, 'tephra.rego')], { stdio: 'inherit' });
  const exited = once(opa, 'exit');
  const stop = async () => void (opa.kill() && (await exited));
  onTestFinished(stop);
  await expect.poll(async () => (await fetch(`http://${address}/health`)).status).toBe(200);
  return { url: `http://${address}/v1/data/tephra/decision`, stop };
}

it.skipIf(help.error)("follows the manual's example policy on a real Open Policy Agent", async () => {
  const manual = readFileSync(new URL('../../docs/policy.md', import.meta.url), 'utf8');
  const opa = await startOpa(/```rego\n([^`]+)```/.exec(manual)?.[1] ?? '');
  const server = await ownServer({
    env: { TEPHRA_DECISION_URL: opa.url, TEPHRA_DECISION_TIMEOUT_MS: '30000' },
  });
  const user = await server.user({ 'Plan.md': 'Open.', 'Private/Diary.md': 'Shut.' });
  const [person, agent] = [await user.person(), await user.agent()];

  expect(await agent.call('read_note', { path: 'Plan' })).toMatchObject({ body: 'Open.' });
  for (const [tool, input] of [
    ['read_note', { path: './private/diary' }],
    ['read_notes', { paths: ['Plan', 'Private/Diary'] }],
    ['fetch', { id: 'Private/Diary.md' }],
    ['list_notes', { folder: 'Private/' }],
    ['write_note', { path: 'Private/New', body: '' }],
    ['move_note', { path: 'Plan', new_path: 'Private/Plan' }],
    ['move_note', { path: 'Private', new_path: 'Public' }],
  ] as const) {
    const refusal = { error: 'forbidden', message: expect.stringContaining('Private is not for agents') };
    expect([tool, await agent.attempt(tool, input)]).toMatchObject([tool, refusal]);
  }
  expect((await agent.api.request('GET', '/api/notes/Private/Diary')).status).toBe(403);
  expect(await person.ok('GET', '/api/notes/Private/Diary')).toMatchObject({ body: 'Shut.' });

  expect(await agent.call('delete_note', { path: 'Plan' })).toMatchObject({ status: 'pending' });
  await agent.call('search_notes', { query: 'open' });
  const [{ id }] = (await person.ok('GET', '/api/runs')).runs;
  const { calls } = await person.ok('GET', `/api/runs/${id}`);
  expect(JSON.stringify(calls.find(({ tool }) => tool === 'search_notes'))).toContain('throttle');

  await opa.stop();
  expect(await agent.attempt('read_note', { path: 'Plan' })).toMatchObject({ error: 'busy' });
});
