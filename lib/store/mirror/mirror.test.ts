import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { DEPARTURES, entriesAt, RETURNS } from '@/e2e/support/absences';
import { readFiles, writeFiles } from '@/e2e/support/files';
import { scratchDir } from '@/e2e/support/unprivileged';
import { personCaller } from '../../access/caller';
import { loadConfig } from '../../config';
import { perform } from '../../vault/core/perform';
import { createServices } from '../../vault/core/services';
import { confirmEmpty } from '../../vault/health/index-health';
import { restoreFromTrash } from '../../vault/history/trash';
import { deleteNote } from '../../vault/notes/delete-note';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';
import { acceptProposal, acceptRun, rejectProposal } from '../../vault/review/decide';
import { undoChange } from '../../vault/undo/undo';
import { Bucket } from './bucket';
import { LAPSE_MS, withHandover } from './handover';
import { Mirror } from './mirror';
import { readClaim } from './records';

const MINUTE = 60_000;
const ada = personCaller('ada', { kind: 'process' });
const wait = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);
afterEach(() => vi.useRealTimers());

/** A server without its socket, whose mirror works only when it is ticked. */
async function serve(root, live = scratchDir()) {
  const settings = { TEPHRA_STORAGE: 'mirror', TEPHRA_DATA: root, TEPHRA_LIVE_DATA: live };
  const config = loadConfig({ ...settings, TEPHRA_LOG_LEVEL: 'silent' });
  const mirror = new Mirror(config, root);
  await mirror.open();
  const services = { ...createServices(config, { welcome: false }), mirror };
  await services.accounts.ensureUser('ada', 'ada');
  let stopped;
  const stop = () => (stopped ??= services.close().then(() => mirror.close()));
  onTestFinished(stop);
  const write = (body, path = 'Plan') => perform(services, writeNote, ada, { path, body });
  const read = async (path = 'Plan') => (await perform(services, readNote, ada, { path })).body;
  const run = (operation, input = {}) => perform(services, operation, ada, input);
  return { mirror, live, write, read, run, stop };
}

async function serving() {
  const root = join(scratchDir(), 'bucket');
  const server = await serve(root);
  await server.write('First.');
  await server.mirror.copyEverything();
  return { ...server, root, mirrored: () => readFiles(join(root, 'vaults/ada')) };
}

it('refuses changes after five minutes of failing, and takes them again once it has caught up', async () => {
  const { mirror, root, write, read, mirrored } = await serving();
  renameSync(root, `${root}-away`);
  await write('Second.');
  await mirror.tick();
  wait(4 * MINUTE);
  await write('Third.');
  await mirror.tick();
  wait(MINUTE + 1);
  await expect(write('Refused.')).rejects.toMatchObject({ code: 'storage_full' });
  expect(await read()).toBe('Third.');

  renameSync(`${root}-away`, root);
  await mirror.tick();
  expect([mirrored(), mirror.isFailing('ada')]).toEqual([{ 'Plan.md': 'Third.' }, false]);
  await write('Fourth.');
});

it("refuses the owner's undo, decisions and restores too while it fails, but not a preview", async () => {
  const { mirror, run, root, write, read } = await serving();
  renameSync(root, `${root}-away`);
  await write('Second.');
  await mirror.tick();
  wait(5 * MINUTE + 1);
  for (const [operation, id] of [
    [undoChange, 2],
    [acceptProposal, 'any'],
    [acceptRun, 'any'],
    [rejectProposal, 'any'],
    [restoreFromTrash, 1],
  ])
    await expect(run(operation, { id })).rejects.toMatchObject({ code: 'storage_full' });
  expect((await run(undoChange, { id: 2, dry_run: true })).reverted).toEqual(['Plan.md']);
  expect(await read()).toBe('Second.');
  renameSync(`${root}-away`, root);
});

it('treats a mount that hangs as one that fails', async () => {
  const { mirror, root, write } = await serving();
  const pipe = join(root, 'handover-request.json');
  execFileSync('mkfifo', [pipe]);
  const hanging = mirror.bucket.read('handover-request.json');
  try {
    expect(mirror.isFailing('ada')).toBe(false);
    wait(5 * MINUTE + 1);
    expect(mirror.isFailing('ada')).toBe(true);
    await expect(write('Refused.')).rejects.toMatchObject({ code: 'storage_full' });
  } finally {
    await writeFile(pipe, '');
    await hanging;
    rmSync(pipe);
  }
  await write('Second.');
});

it.each([[['mirror', 'state', 'vaults']], [['state', 'vaults']]])(
  'keeps its notes when %j go from the live folder',
  async (parts) => {
    const { mirror, root, live, stop, mirrored } = await serving();
    for (const part of parts) rmSync(join(live, part), { recursive: true });
    await mirror.copyEverything();
    expect(mirrored()).toEqual({ 'Plan.md': 'First.' });
    mkdirSync(join(live, 'vaults/ada'), { recursive: true });
    expect(await stop()).toBe(false);
    expect(mirrored()).toEqual({ 'Plan.md': 'First.' });
    // Spares the next start its wait for a handover.
    const claim = JSON.parse(readFileSync(join(root, 'mirror.json'), 'utf8'));
    writeFileSync(join(root, 'mirror.json'), JSON.stringify({ ...claim, isComplete: true }));
    expect(await (await serve(root, live)).read()).toBe('First.');
  },
);

it.each(Object.entries(DEPARTURES))("keeps its notes while a vault's folder %s", async (_, depart) => {
  const { mirror, live, write, mirrored } = await serving();
  const folder = join(live, 'vaults/ada');
  depart(folder);
  const left = entriesAt(folder);
  await mirror.copyEverything();
  expect([mirrored(), entriesAt(folder)]).toEqual([{ 'Plan.md': 'First.' }, left]);
  RETURNS['is moved back'](folder);
  await write('Second.');
  await mirror.tick();
  expect(mirrored()).toEqual({ 'Plan.md': 'Second.' });
});

it.each(['deleted the last note', 'confirmed an emptied folder'])(
  'is emptied once the owner has %s',
  async (way) => {
    const { mirror, live, root, run } = await serving();
    if (way.startsWith('deleted')) await run(deleteNote, { path: 'Plan' });
    else {
      rmSync(join(live, 'vaults/ada/Plan.md'));
      await run(confirmEmpty);
    }
    await mirror.copyEverything();
    expect(Object.keys(readFiles(root)).filter((path) => path.startsWith('vaults/'))).toEqual([]);
  },
);

it('does not pile up drafts while a file cannot be placed', async () => {
  const { mirror, root, write, mirrored } = await serving();
  writeFiles(root, { 'vaults/ada/Stuck.md/in the way': '' });
  await write('Stuck.', 'Stuck');
  await write('Second.');
  for (let round = 0; round < 4; round++) await mirror.tick();
  expect(Object.values(readFiles(join(root, 'drafts')))).toEqual(['Stuck.']);

  rmSync(join(root, 'vaults/ada/Stuck.md'), { recursive: true });
  await mirror.tick();
  expect(mirrored()).toEqual({ 'Plan.md': 'Second.', 'Stuck.md': 'Stuck.' });
  expect(readdirSync(join(root, 'drafts'))).toEqual([]);
});

it('starts when a folder stands where its database knows a file', async () => {
  const { root, write, stop } = await serving();
  await write('Gone.', 'Gone');
  await stop();
  rmSync(join(root, 'vaults/ada/Gone.md'));
  mkdirSync(join(root, 'vaults/ada/Gone.md'));
  expect(readFiles(join((await serve(root)).live, 'vaults/ada'))).toEqual({ 'Plan.md': 'First.' });
});

it('hands a newer server every change that it answered', async () => {
  const { mirror, root, write } = await serving();
  const { version } = await write('Not copied yet.');
  // The clock stands still, so the newer server's patience cannot run out.
  wait(0);
  const starting = serve(root);
  await expect.poll(() => readdirSync(root)).toContain('handover-request.json');
  await mirror.tick();
  await expect(write('Too late.')).rejects.toMatchObject({ code: 'busy' });

  const newer = await starting;
  await mirror.tick();
  await expect(write('Too late.')).rejects.toMatchObject({ code: 'busy' });
  expect(await newer.read()).toBe('Not copied yet.');
  expect((await newer.write('Newer.')).version).toBeGreaterThan(version);
});

it('takes changes again when the newer server fails to start, or dies', async () => {
  const { mirror, root, write } = await serving();
  const bucket = new Bucket(root);
  wait(0);
  const failing = withHandover(bucket, await readClaim(bucket), () =>
    Promise.reject(new Error('Unreadable')),
  );
  const failed = expect(failing).rejects.toThrow('Unreadable');
  await expect.poll(() => readdirSync(root)).toContain('handover-request.json');
  const request = readFileSync(join(root, 'handover-request.json'));
  await mirror.tick();
  await failed;
  await mirror.tick();
  await write('Second.');

  writeFileSync(join(root, 'handover-request.json'), request);
  await mirror.tick();
  await expect(write('Refused.')).rejects.toMatchObject({ code: 'busy' });
  wait(LAPSE_MS + 1);
  await mirror.tick();
  await write('Third.');
});
