import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { Piscina } from 'piscina';
import { afterEach, describe, expect, it, onTestFinished, vi } from 'vitest';
import { writeFiles } from '@/e2e/support/files';
import type { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun } from '@/e2e/support/oversight';
import { personCaller } from '../../access/caller';
import { parseTree } from '../../markdown/parse-tree';
import { deleteFolder } from '../../vault/files/folders';
import { moveNote } from '../../vault/move/move-note';
import { deleteNote } from '../../vault/notes/delete-note';
import { editNote } from '../../vault/notes/edit-note';
import { getOutline } from '../../vault/notes/get-outline';
import { listNotes } from '../../vault/notes/list-notes';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';
import { getPrompt } from '../../vault/prompts/get-prompt';
import { getPromptVersions, setPromptLabel } from '../../vault/prompts/versions';
import { runTask } from '../../workers/pool';
import { isHeavyNote } from '../../workers/thresholds';
import { scanTask } from '../scan/scan-task';
import { Recorder } from '../write/recorder';
import { locateVault } from './location';

vi.mock('../../markdown/parse-tree', { spy: true });
afterEach(() => vi.restoreAllMocks());

const repeat = (count: number, lineFor: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => lineFor(n));
/** Both are far below 256 KiB. */
const LINKS = repeat(5000, (n) => `[[T${n}]]`).join(' ');
const TASKS = `# List\n${repeat(5000, (n) => `- [ ] ${n}\n`).join('')}`;
const ORDINARY = `# Day\n\n${repeat(150, (n) => `- [ ] Call **someone** about [[T${n}]], as agreed last week. #work\n`).join('')}`;
const manyNotes = (count: number, text = 'text') =>
  Object.fromEntries(repeat(count, (n) => `F/${n}.md`).map((path) => [path, text + path]));
const stateFile = (local: LocalVault, name: string) => join(local.data, 'state/vaults/owner', name);

/** The tasks that are handed to threads from now on, and the most that the owner's vault held at once. */
function watchThreads() {
  const seen = { tasks: [] as string[], held: 0, mostHeld: 0 };
  const { run } = Piscina.prototype;
  vi.spyOn(Piscina.prototype, 'run').mockImplementation(function (message, options) {
    if (!message.input.location.folder.endsWith('owner') || message.name !== 'operation')
      return run.call(this, message, options);
    seen.tasks.push(message.input.name);
    seen.mostHeld = Math.max(seen.mostHeld, (seen.held += 1));
    return run.call(this, message, options).finally(() => (seen.held -= 1));
  });
  return seen;
}

/** Holds SQLite's write lock on a file, as another process would. */
function lock(file: string) {
  const db = new Sqlite(file).exec('PRAGMA busy_timeout = 0');
  if (file.endsWith('.lock')) db.pragma('journal_mode = MEMORY');
  db.exec('BEGIN IMMEDIATE');
  onTestFinished(() => void db.close());
  return () => db.close();
}

describe('heavy work is left to a worker, however few its bytes', () => {
  const saveThen = (files, call) => (local) => {
    writeFiles(local.folder, files);
    return call(local);
  };
  const run = (operation, input) => (local) => local.run(operation, input);
  const untilListed = (count) => (local) =>
    expect.poll(async () => (await local.run(listNotes, { limit: 1000 })).notes).toHaveLength(count);
  const backlinked = manyNotes(20, repeat(250, (n) => `[[${n}/Hub]]`).join(' '));

  it.each([
    [
      'reading a task list that changed on disk',
      {},
      saveThen({ 'a.md': TASKS }, run(readNote, { path: 'a' })),
    ],
    [
      'replacing a note that grew on disk',
      {},
      saveThen({ 'a.md': LINKS }, run(writeNote, { path: 'a', body: '' })),
    ],
    ['scanning a note with many links', {}, saveThen({ 'b.md': LINKS }, untilListed(2))],
    ['scanning many new files', {}, saveThen(manyNotes(40), untilListed(41))],
    ['writing many links', {}, run(writeNote, { path: 'a', body: LINKS })],
    ['appending many links', {}, run(editNote, { path: 'a', operation: 'append', text: LINKS })],
    ['editing a task list', { 'a.md': TASKS }, run(editNote, { path: 'a', operation: 'append', text: 'x' })],
    ['emptying a note with many links', { 'a.md': LINKS }, run(writeNote, { path: 'a', body: '' })],
    ['moving a note with many links', { 'a.md': LINKS }, run(moveNote, { path: 'a', new_path: 'b' })],
    [
      'moving what such a note links to',
      { 'a.md': LINKS, 'T1.md': '' },
      run(moveNote, { path: 'T1', new_path: 'U' }),
    ],
    [
      'giving a task list a new title',
      { 'a.md': TASKS },
      run(writeNote, { path: 'a', body: '', title: 'New' }),
    ],
    ['deleting a note with many links', { 'a.md': LINKS }, run(deleteNote, { path: 'a' })],
    ['making a note that many links could mean', backlinked, run(writeNote, { path: 'Hub', body: '' })],
    ['moving a large folder', manyNotes(40), run(moveNote, { path: 'F', new_path: 'G' })],
    ['deleting a large folder', manyNotes(40), run(deleteFolder, { path: 'F' })],
    [
      'deleting a folder that filled on disk',
      manyNotes(1),
      saveThen(manyNotes(40), run(deleteFolder, { path: 'F' })),
    ],
  ])('%s', async (_, files, work) => {
    const local = await openVault({ 'a.md': 'short', ...files });
    const indexedHere = vi.spyOn(Recorder.prototype, 'index');
    const deletedHere = vi.spyOn(Recorder.prototype, 'delete');
    const before = local.files();
    vi.mocked(parseTree).mockClear();
    await work(local);
    expect(vi.mocked(parseTree).mock.calls.filter(([text]) => isHeavyNote(text)).length).toBe(0);
    expect(local.files()).not.toEqual(before);
    expect([indexedHere.mock.calls.length, deletedHere.mock.calls.length]).toEqual([0, 0]);
  });

  it('as is parsing a task list for its outline or a section', async () => {
    const local = await openVault({ 'a.md': TASKS });
    const threads = watchThreads();
    await local.run(getOutline, { path: 'a' });
    await local.run(readNote, { path: 'a', section: 'List' });
    expect(threads.tasks).toEqual(['get_outline', 'read_note']);
  });
});

it('needs no worker for an ordinary note of 10 KB', async () => {
  const local = await openVault({ 'F/a.md': ORDINARY, 'T1.md': '' });
  const handedOver = vi.spyOn(Piscina.prototype, 'run');
  writeFiles(local.folder, { 'F/a.md': `${ORDINARY}more` });
  await local.run(readNote, { path: 'F/a', section: 'Day' });
  await local.run(writeNote, { path: 'b', body: ORDINARY });
  await local.run(editNote, { path: 'b', operation: 'append_to_section', section: 'Day', text: 'More.' });
  await local.run(moveNote, { path: 'T1', new_path: 'U' });
  await local.run(deleteFolder, { path: 'F' });
  expect(handedOver).not.toHaveBeenCalled();
});

describe('one vault', () => {
  const eightWrites = (local: LocalVault) =>
    Promise.all(repeat(8, String).map((path) => local.run(writeNote, { path, body: TASKS })));

  it('holds one worker at a time', async () => {
    const local = await openVault({ 'a.md': '' });
    const threads = watchThreads();
    await eightWrites(local);
    expect([threads.tasks.length >= 8, threads.mostHeld]).toEqual([true, 1]);
  });

  it('holds no worker while it waits for its lock, and other vaults get theirs', async () => {
    const local = await openVault({ 'a.md': '' });
    const threads = watchThreads();
    const unlock = lock(stateFile(local, 'write.lock'));
    const writes = eightWrites(local);
    await local.run(
      writeNote,
      { path: 'a', body: TASKS },
      { as: personCaller('other', { kind: 'process' }) },
    );
    expect(threads.tasks).toEqual([]);
    unlock();
    expect(await writes).toHaveLength(8);
  });

  it('gives its worker back when the lock is taken after the task was handed over', async () => {
    const local = await openVault({ 'a.md': '' });
    const { run } = Piscina.prototype;
    const replies = [];
    let unlock;
    vi.spyOn(Piscina.prototype, 'run').mockImplementation(async function (message, options) {
      unlock ??= lock(stateFile(local, 'write.lock'));
      replies.push(await run.call(this, message, options));
      return replies.at(-1);
    });
    const writing = local.run(writeNote, { path: 'a', body: TASKS });
    await expect.poll(() => replies).toEqual([{ isLockTaken: true }]);
    unlock();
    expect(await writing).toMatchObject({ version: 2 });
  });

  it('drops a task that is cancelled while it waits for its turn', async () => {
    const local = await openVault({ 'a.md': '' });
    const request = {
      location: locateVault(local.services.config, 'owner'),
      roots: [''],
      occasion: 'change',
    };
    const unlock = lock(stateFile(local, 'write.lock'));
    const stop = new AbortController();
    const [first, second] = [runTask(scanTask, request), runTask(scanTask, request, { signal: stop.signal })];
    stop.abort(new Error('Enough'));
    await expect(second).rejects.toThrow('Enough');
    unlock();
    await first;
  });
});

/** Only this thread can give the lock up, so a call that blocked it would fail when SQLite's patience ends. */
describe('the main thread goes on while another connection writes to', () => {
  it("a vault's database, as a VACUUM does", async () => {
    const local = await openVault({ 'Prompts/Greet.md': 'Hello.' });
    const unlock = lock(stateFile(local, 'vault.db'));
    const changes = Promise.all([
      local.run(setPromptLabel, { path: 'Prompts/Greet', label: 'production', version: 1 }),
      local.run(writeNote, { path: 'a', body: 'a' }),
    ]);
    for (let use = 0; use < 2; use++) await local.run(getPrompt, { name: 'greet' });
    await sleep(20);
    unlock();
    await changes;
    await expect
      .poll(async () => (await local.run(getPromptVersions, { path: 'Prompts/Greet' })).versions)
      .toMatchObject([{ uses: 2, labels: ['production'] }]);
  });

  it('the activity log', async () => {
    const local = await openVault({ 'a.md': 'a' });
    const as = local.agent();
    await local.run(readNote, { path: 'a' }, { as });
    await latestRun(local);
    const unlock = lock(stateFile(local, 'activity.db'));
    await local.run(readNote, { path: 'a' }, { as });
    const writing = local.run(writeNote, { path: 'a', body: 'b' }, { as });
    await sleep(150);
    unlock();
    await writing;
    expect(await latestRun(local)).toMatchObject({ call_count: 3, change_count: 1 });
  });

  it('the accounts', async () => {
    const local = await openVault();
    const unlock = lock(join(local.data, 'state/accounts.db'));
    const joining = local.services.accounts.ensureUser('ada', 'Ada');
    await sleep(20);
    unlock();
    expect(await joining).toMatchObject({ id: 'ada' });
  });
});
