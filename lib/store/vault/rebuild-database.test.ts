import { cpSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { LocalVault } from '@/e2e/support/local';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun, undoLatest } from '@/e2e/support/oversight';
import { VAULT_MIGRATIONS } from '../../../db';
import { getBacklinks } from '../../vault/find/get-backlinks';
import { searchNotes } from '../../vault/find/search-notes';
import { getIndexHealth } from '../../vault/health/index-health';
import { getHistory } from '../../vault/history/get-history';
import { listTrash, restoreFromTrash } from '../../vault/history/trash';
import { deleteNote } from '../../vault/notes/delete-note';
import { readNote } from '../../vault/notes/read-note';
import { writeNote } from '../../vault/notes/write-note';
import { listProposals } from '../../vault/review/proposals';
import { findDamage, withConnection } from '../sql/database-files';
import { examineData } from '../upkeep/examine-data';
import { hashOf } from './content';
import { locateVault } from './location';
import { rebuildDatabaseTask } from './rebuild-database';

const PAGE = 4096;
const QUIET = { TEPHRA_LOG_LEVEL: 'silent' };
const stateFile = (local: LocalVault, name = 'vault.db') => join(local.data, 'state/vaults/owner', name);
const recover = (local: LocalVault) =>
  rebuildDatabaseTask.run(locateVault(local.services.config, 'owner'), {});

function pagesOf(file: string, name: string, type = '%'): number[] {
  const sql = 'SELECT pageno FROM dbstat WHERE name = ? AND pagetype LIKE ? ORDER BY path';
  return withConnection(file, (db) => db.prepare(sql).pluck().all(name, type));
}
function zero(file: string, page: number) {
  writeFileSync(file, readFileSync(file).fill(0, (page - 1) * PAGE, page * PAGE));
}

let original: LocalVault;
beforeAll(async () => {
  original = await LocalVault.with({
    'Plan.md': 'Quince.',
    'F/Index.md': '[[Plan]] #tag',
    'Gone.md': 'Gone.',
  });
  await original.run(writeNote, { path: 'Plan', body: 'Plums.' }, { as: original.agent() });
  await original.run(deleteNote, { path: 'Gone' });
  await original.run(
    writeNote,
    { path: 'Idea', body: 'Held.' },
    { as: original.agent({ access: 'propose' }, 'other') },
  );
  await original.services.close();
});
afterAll(() => rmSync(original.data, { recursive: true }));

async function damagedCopy(spoil: (local: LocalVault) => unknown) {
  const local = new LocalVault({}, QUIET);
  onTestFinished(() => local.dispose());
  await local.restart(async () => {
    cpSync(original.data, local.data, { recursive: true });
    await spoil(local);
  });
  return local;
}

const schema = new Sqlite(':memory:').exec(VAULT_MIGRATIONS.join(';'));
const TREES = schema.prepare('SELECT name FROM sqlite_schema WHERE rootpage > 0').pluck().all();

it.each(TREES)('loses only what %s alone held when its root page is zeroed', async (name) => {
  const local = await damagedCopy(async (local) => {
    zero(stateFile(local), pagesOf(stateFile(local), name)[0]);
    expect(await recover(local)).toBeDefined();
  });
  expect(findDamage(stateFile(local))).toBeUndefined();
  expect(await local.run(readNote, { path: 'Plan' })).toMatchObject({ body: 'Plums.', version: 2 });
  expect((await local.run(searchNotes, { query: 'plums' })).results).toMatchObject([{ path: 'Plan.md' }]);
  expect((await local.run(getBacklinks, { path: 'Plan' })).backlinks).toHaveLength(1);
  expect(await local.run(getIndexHealth)).toMatchObject({
    note_count: 2,
    notices: [{ code: 'database_rebuilt' }],
  });
  const { revisions } = await local.run(getHistory, { path: 'Plan' });
  expect(revisions.map(({ version }) => version)).toEqual(name === 'revisions' ? [2] : [2, 1]);
  expect(revisions[0].actor).toBe(['revisions', 'changes'].includes(name) ? 'unknown' : 'agent');
  expect((await local.run(listProposals)).proposals).toHaveLength(
    ['proposals', 'contents'].includes(name) ? 0 : 1,
  );

  const { trash } = await local.run(listTrash);
  for (const { id } of trash) await local.run(restoreFromTrash, { id });
  expect(local.files()['Gone.md']).toBe(name === 'contents' ? undefined : 'Gone.');
  expect((await local.run(writeNote, { path: 'Plan', body: 'Next.' })).version).toBeGreaterThan(2);
});

it.each(TREES)(
  'notices a zeroed root page of %s if its calls need it, and goes on by itself',
  async (name) => {
    const local = await damagedCopy((local) => zero(stateFile(local), pagesOf(stateFile(local), name)[0]));
    // A change that meets the damage is refused, and works when it is made again.
    await expect
      .poll(() => local.run(writeNote, { path: 'F/New', body: 'Pears. [[Plan]] #tag' }))
      .toBeDefined();
    await expect.poll(async () => (await local.run(searchNotes, { query: 'pears' })).results).toHaveLength(1);
    await expect
      .poll(async () => (await local.run(getBacklinks, { path: 'Plan' })).backlinks)
      .toHaveLength(2);
  },
);

it('mends a damaged search index when a search meets it, and says that history is intact', async () => {
  const local = await damagedCopy((local) =>
    zero(stateFile(local), pagesOf(stateFile(local), 'note_search_data')[0]),
  );
  await expect.poll(async () => (await local.run(searchNotes, { query: 'plums' })).results).toHaveLength(1);
  expect((await local.run(getIndexHealth)).notices[0].message).toContain('are intact too');
  await undoLatest(local);
  expect(await local.run(readNote, { path: 'Plan' })).toMatchObject({ body: 'Quince.', version: 3 });
});

const MANY = Array.from({ length: 300 }, (_, n) => [`${n}.md`, hashOf(Buffer.from(`${n}`)).repeat(2)]);

it.each(['contents', 'revisions', 'files'])('keeps the rows around two bad pages of %s', async (table) => {
  const local = await openVault(Object.fromEntries(MANY), QUIET);
  const file = stateFile(local);
  const count = () => withConnection(file, (db) => db.prepare(`SELECT count(*) FROM ${table}`).pluck().get());
  await local.restart(async () => {
    const leaves = pagesOf(file, table, 'leaf');
    const sql = 'SELECT sum(ncell) FROM dbstat WHERE pageno IN (?, ?)';
    const lost = withConnection(file, (db) => db.prepare(sql).pluck().get(leaves[1], leaves[3]));
    zero(file, leaves[1]);
    zero(file, leaves[3]);
    await recover(local);
    // Rows of the other two are made again from each other.
    expect(count()).toBe(table === 'contents' ? MANY.length - lost : MANY.length);
    const known = "SELECT count(*) FROM revisions JOIN changes ON id = change_id WHERE actor_kind = 'disk'";
    // Each bad page can also hide the row in its parent that leads to it.
    const least = table === 'revisions' ? MANY.length - lost - 2 : MANY.length;
    expect(withConnection(file, (db) => db.prepare(known).pluck().get())).toBeGreaterThanOrEqual(least);
  });
  expect([count(), (await local.run(getIndexHealth)).notices[0].message]).toEqual([
    MANY.length,
    expect.stringContaining('as far as they could be read'),
  ]);
});

it('keeps every version, short or long, when the root above them is zeroed', async () => {
  const noise = (count: number) =>
    Array.from({ length: count }, (_, n) => hashOf(Buffer.from(`${count} ${n}`))).join('\n');
  // From a few bytes to many overflow pages, and closely around the most that fits on a leaf.
  const counts = [1, 2, 20, 100, 104, 105, 106, 107, 108, 109, 110, 120, 215, 230, 3000];
  const local = await openVault(Object.fromEntries(counts.map((n) => [`${n}.md`, noise(n)])), QUIET);
  for (const n of counts) await local.run(writeNote, { path: `${n}`, content: 'replaced' });
  await local.restart(async () => {
    zero(stateFile(local), pagesOf(stateFile(local), 'contents', 'internal')[0]);
    expect(await recover(local)).toBeDefined();
  });
  for (const n of counts)
    expect((await local.run(readNote, { path: `${n}`, version: 1 })).body).toBe(noise(n));
});

it('keeps the history in a file whose end is cut off', async () => {
  const local = await damagedCopy((local) =>
    truncateSync(stateFile(local), readFileSync(stateFile(local)).length - PAGE),
  );
  await expect
    .poll(async () => (await local.run(readNote, { path: 'Plan', version: 1 })).body)
    .toBe('Quince.');
});

it('keeps the runs of a damaged activity log, so that they can still be undone', async () => {
  const local = await damagedCopy((local) => {
    const file = stateFile(local, 'activity.db');
    zero(file, pagesOf(file, 'runs_by_actor')[0]);
  });
  await local.run(readNote, { path: 'Plan' }, { as: local.agent() });
  expect((await latestRun(local)).call_count).toBe(2);
  await undoLatest(local);
  expect(local.files()['Plan.md']).toBe('Quince.');
});

it('keeps the users that can be read when the doctor repairs the accounts', async () => {
  const local = await openVault({}, QUIET);
  await local.services.accounts.ensureUser('ada', 'Ada');
  await local.services.accounts.setDisabled('ada', true);
  await local.restart(async () => {
    const file = join(local.data, 'state/accounts.db');
    zero(file, pagesOf(file, 'tokens_by_user')[0]);
    for (const { repair } of examineData(local.services.config)) await repair?.();
    expect(findDamage(file)).toBeUndefined();
  });
  expect(await local.services.accounts.user('ada')).toMatchObject({ disabled: expect.any(Number) });
});
