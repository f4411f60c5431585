import * as files from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { BucketMount, RemoteBucket } from '@/e2e/support/bucket-mount';
import { readFiles, writeFiles } from '@/e2e/support/files';
import { scratchDir } from '@/e2e/support/unprivileged';
import { clock } from '@/e2e/support/virtual-clock';
import { personCaller } from '../../access/caller';
import { loadConfig } from '../../config';
import { isTephraError } from '../../errors';
import { perform } from '../../vault/core/perform';
import { createServices } from '../../vault/core/services';
import { createFolder } from '../../vault/files/folders';
import { storageNotices } from '../../vault/health/storage-notices';
import { importVault } from '../../vault/import/import-vault';
import { moveNote } from '../../vault/move/move-note';
import { deleteNote } from '../../vault/notes/delete-note';
import { writeNote } from '../../vault/notes/write-note';
import { Mirror } from './mirror';

vi.mock('node:fs/promises', async (real) =>
  (await import('@/e2e/support/bucket-mount')).withMounts(await real()),
);
vi.mock('node:timers/promises', async (real) => ({
  ...(await real()),
  setTimeout: (await import('@/e2e/support/virtual-clock')).clock.sleep,
}));

const [SECOND, MINUTE] = [1000, 60_000];
const ada = personCaller('ada', { kind: 'process' });
const { sleep } = clock;
beforeEach(() => void vi.setSystemTime(Date.now()));
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** A server with the default settings, on an empty disk and a mount of its own. */
async function container(remote: RemoteBucket, fault?: BucketMount['fault']) {
  const [mount, live] = [new BucketMount(remote, scratchDir()), scratchDir()];
  if (fault) mount.fault = fault;
  const settings = { TEPHRA_STORAGE: 'mirror', TEPHRA_DATA: mount.root, TEPHRA_LIVE_DATA: live };
  const config = loadConfig({ ...settings, TEPHRA_LOG_LEVEL: 'silent' });
  const mirror = new Mirror(config, mount.root);
  await mirror.open();
  const services = { ...createServices(config, { welcome: false }), mirror };
  await services.accounts.ensureUser('ada', 'ada');
  let closed: Promise<void> | undefined;
  const crash = () => (closed ??= services.close());
  onTestFinished(crash);
  const run = (operation, input: object) => perform(services, operation, ada, input);
  const folder = join(live, 'vaults/ada');
  return {
    ...{ mount, mirror, folder, run, crash },
    write: (path: string, body = path) => run(writeNote, { path, body }),
    notes: () => readFiles(folder),
    notices: (caller = ada) => storageNotices(services, caller).map(({ message }) => message),
    stop: () => crash().then(() => mirror.close()),
    /** Lets the mirror work for a while. */
    async tickFor(ms: number, every = SECOND) {
      for (const end = Date.now() + ms; Date.now() < end; await sleep(every)) await mirror.tick();
    },
  };
}
type Container = Awaited<ReturnType<typeof container>>;

/** A server that has run for long enough that the bucket holds its claim and its first note. */
async function settled(remote = new RemoteBucket(() => 2 * SECOND)) {
  const server = await container(remote);
  await server.write('Plan');
  await server.tickFor(40 * SECOND);
  return { ...server, remote };
}

/** What a server on an empty disk restores once this one has stopped. */
async function afterRestart(server: Container & { remote: RemoteBucket }) {
  await server.stop();
  return (await container(server.remote, server.mount.fault)).notes();
}

describe('a redeploy', () => {
  const isSignal = (path: string) => /^(handover|mirror)/.test(path);
  const UPLOADS: Record<string, (path: string) => number> = {
    'at once': () => 0,
    'after 2 s': () => 2 * SECOND,
    'after 30 s': () => 30 * SECOND,
    'later for notes than for the handover': (path) => (isSignal(path) ? 0 : 30 * SECOND),
    'later for the claim than for the rest': (path) => (path === 'mirror.json' ? 30 * SECOND : 0),
  };

  /** Ticks, and writes a note every few seconds, until `isOver`. Returns the notes that were acknowledged. */
  function work(server: Container, isOver: () => boolean) {
    return clock.act(async () => {
      const acknowledged: Record<string, string> = { 'Plan.md': 'Plan' };
      for (let n = 0; !isOver(); n++) {
        await server.write(`Note ${n}`).then(
          () => (acknowledged[`Note ${n}.md`] = `Note ${n}`),
          (error) => expect(isTephraError(error, 'busy')).toBe(true),
        );
        await server.tickFor(3 * SECOND);
      }
      return acknowledged;
    });
  }

  it.each(Object.entries(UPLOADS))('loses no acknowledged note when uploads land %s', async (_, uploadMs) => {
    const old = await clock.act(() => settled(new RemoteBucket(uploadMs)));
    let over = Infinity;
    const [acknowledged, newer] = await Promise.all([
      work(old, () => Date.now() > over),
      clock.act(() => container(old.remote).finally(() => (over = Date.now() + 5 * MINUTE))),
    ]);
    expect(Object.keys(acknowledged).length).toBeGreaterThan(1);
    expect(newer.notes()).toEqual(acknowledged);
  });

  it('leaves the mirror to the new server when the old one stops before it has seen the new claim', async () => {
    const old = await clock.act(() => settled(new RemoteBucket(() => 30 * SECOND)));
    let isOver = false;
    const [acknowledged, newer] = await Promise.all([
      work(old, () => isOver),
      clock.act(() => container(old.remote).finally(() => (isOver = true))),
    ]);
    await clock.act(async () => {
      expect(await old.stop()).toBe(true);
      await sleep(2 * MINUTE);
      await newer.write('Newer');
      const notes = await afterRestart({ ...newer, remote: old.remote });
      expect(notes).toEqual({ ...acknowledged, 'Newer.md': 'Newer' });
    });
  });

  it.each([0, 10 * SECOND])(
    'waits for the last uploads of a server that stops %i ms into its start',
    async (ms) => {
      const old = await clock.act(() =>
        settled(new RemoteBucket((path) => (isSignal(path) ? 0 : 30 * SECOND))),
      );
      const stop = () => old.write('Last').then(old.stop);
      if (ms === 0) await clock.act(stop);
      const [newer] = await Promise.all([
        clock.act(() => container(old.remote)),
        ms > 0 && clock.act(() => sleep(ms).then(stop)),
      ]);
      expect(newer.notes()).toEqual({ 'Plan.md': 'Plan', 'Last.md': 'Last' });
    },
  );

  it('waits for a change that was under way when it asked', async () => {
    const old = await clock.act(() => settled());
    // The change goes on for 100 s after the old server's first answer.
    const delayed = new Promise((resolve) => {
      let pause: Promise<void> | undefined;
      old.mount.fault = (_, path) => {
        if (path === 'handover-answer.json') resolve((pause ??= sleep(100 * SECOND)));
        return undefined;
      };
    });
    const run: typeof writeNote.run = (...call) => delayed.then(() => writeNote.run(...call));
    const slow = old.run({ ...writeNote, run }, { path: 'Slow', body: 'Slow' });
    // The clock runs on during that pause, so the outcome alone would not show a copy that began too early.
    const copyEverything = old.mirror.copyEverything.bind(old.mirror);
    let atLastCopy: object | undefined;
    old.mirror.copyEverything = () => {
      atLastCopy = old.notes();
      return copyEverything();
    };
    const [newer] = await Promise.all([
      clock.act(() => container(old.remote)),
      clock.act(() => old.tickFor(5 * MINUTE).then(() => slow)),
    ]);
    const expected = { 'Plan.md': 'Plan', 'Slow.md': 'Slow' };
    expect([atLastCopy, newer.notes()]).toEqual([expected, expected]);
  });

  it('starts after a crash, with what was still being uploaded', () =>
    clock.act(async () => {
      const old = await settled(new RemoteBucket(() => 30 * SECOND));
      await old.write('Last');
      await old.mirror.tick();
      await old.crash();
      expect((await container(old.remote)).notes()).toEqual({ 'Plan.md': 'Plan', 'Last.md': 'Last' });
    }));
});

describe('a name that the mount refuses', () => {
  it('is refused at the write, and skipped by an import', () =>
    clock.act(async () => {
      const server = await settled();
      for (const [operation, input] of [
        [writeNote, { path: '__MACOSX/Note', body: '' }],
        [createFolder, { path: 'Photos/Thumbs.db' }],
        [moveNote, { path: 'Plan', new_path: 'desktop.ini/Plan' }],
      ] as const)
        await expect(server.run(operation, input)).rejects.toThrow('bucket, which refuses the name');

      const source = scratchDir();
      writeFiles(source, { 'Kept.md': 'Kept', '.Trashes/501': '', 'Thumbs.db/Note.md': '' });
      const reason = expect.stringContaining('refuses the name');
      expect(await server.run(importVault, { source })).toMatchObject({
        skipped: [
          { path: '.Trashes/501', reason },
          { path: 'Thumbs.db/Note.md', reason },
        ],
      });
      expect(await afterRestart(server)).toEqual({ 'Plan.md': 'Plan', 'Kept.md': 'Kept' });
    }));

  it('lasts over a restart if it came by the disk, and can be edited and renamed', () =>
    clock.act(async () => {
      const old = await settled();
      writeFiles(old.folder, { '__MACOSX/Note.md': 'From the disk', 'Thumbs.db': 'Thumbs' });
      await old.stop();
      const server = { ...(await container(old.remote)), remote: old.remote };
      await server.write('__MACOSX/Note', 'Edited');
      await server.run(moveNote, { path: '__MACOSX/Note', new_path: 'Note' });
      expect(await afterRestart(server)).toEqual({
        'Plan.md': 'Plan',
        'Note.md': 'Edited',
        'Thumbs.db': 'Thumbs',
      });
    }));
});

describe('a single file', () => {
  const FAULTS: Record<string, (server: Container) => unknown> = {
    'is refused its name': ({ mount }) =>
      (mount.fault = (call, path) => (call === 'rename' && path.endsWith('Bad.md') ? 'EACCES' : undefined)),
    'has a name too long to look up': ({ mount }) =>
      (mount.fault = (_, path) => (path.endsWith('Bad.md') ? 'ENAMETOOLONG' : undefined)),
    'cannot be uploaded': ({ mount }) =>
      (mount.fault = (_, __, bytes) => (bytes?.toString() === 'Bad' ? 'EFBIG' : undefined)),
    'cannot be read from the live folder': () => {
      const { copyFile } = files;
      vi.spyOn(files, 'copyFile').mockImplementation((from, ...rest) =>
        String(from).endsWith('Bad.md') ? Promise.reject(new Error('EIO')) : copyFile(from, ...rest),
      );
    },
  };

  describe.each(Object.entries(FAULTS))('that %s', (_, spoil) => {
    async function spoiled() {
      const server = await settled();
      spoil(server);
      await server.write('Bad');
      await server.tickFor(6 * MINUTE, 30 * SECOND);
      return server;
    }

    it('stops neither its vault nor the next start', () =>
      clock.act(async () => {
        const server = await spoiled();
        await server.write('Good');
        expect(server.notices()).toEqual([expect.stringMatching(/^"Bad.md" could not be copied/)]);
        expect(server.notices({ ...ada, role: undefined }).join()).toMatch(/^One file could not/);
        expect(await server.stop()).toBe(false);
        const newer = await container(server.remote, server.mount.fault);
        expect(newer.notes()).toMatchObject({ 'Plan.md': 'Plan', 'Good.md': 'Good' });
      }));

    it('can be deleted, which leaves nothing behind', () =>
      clock.act(async () => {
        const server = await spoiled();
        await server.run(deleteNote, { path: 'Bad' });
        await server.tickFor(10 * SECOND);
        expect([server.notices(), await server.stop()]).toEqual([[], true]);
        const left = [...server.remote.files(server.mount).keys()];
        expect(left.filter((path) => /^(vaults|drafts)|batch/.test(path))).toEqual(['vaults/ada/Plan.md']);
      }));
  });

  it('keeps its old name in the mirror while it cannot be uploaded under the new one', () =>
    clock.act(async () => {
      const server = await settled();
      server.mount.fault = (_, __, bytes) => (bytes?.toString() === 'Plan' ? 'EIO' : undefined);
      await server.run(moveNote, { path: 'Plan', new_path: 'Moved' });
      await server.tickFor(5 * SECOND);
      expect(await afterRestart(server)).toEqual({ 'Plan.md': 'Plan' });
    }));

  it("is told apart from a vault's folder that takes nothing, which does stop changes", () =>
    clock.act(async () => {
      const server = await settled();
      server.mount.fault = (call, path) =>
        call === 'rename' && path.startsWith('vaults/') ? 'EIO' : undefined;
      await server.write('Second');
      await server.tickFor(6 * MINUTE, 30 * SECOND);
      await expect(server.write('Third')).rejects.toMatchObject({ code: 'storage_full' });
    }));
});
