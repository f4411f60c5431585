import { afterEach, expect, it, vi } from 'vitest';
import { openVault } from '@/e2e/support/open-vault';
import { latestRun } from '@/e2e/support/oversight';
import { searchNotes } from '../find/search-notes';
import { moveNote } from '../move/move-note';
import { editNote } from '../notes/edit-note';
import { readNote } from '../notes/read-note';
import { readNotes } from '../notes/read-notes';
import { writeNote } from '../notes/write-note';
import { getRun, listRuns } from './runs';

afterEach(() => vi.useRealTimers());

it("starts a new run after a gap of 15 minutes in one token's calls, and none for a person", async () => {
  const local = await openVault({ 'A.md': 'a' });
  for (const [minutes, name] of [
    [0, 'one'],
    [14, 'one'],
    [0, 'two'],
    [14, 'one'],
    [16, 'one'],
  ]) {
    vi.setSystemTime(Date.now() + minutes * 60_000);
    await local.run(readNote, { path: 'A' }, { as: local.agent({}, name) });
    await local.run(readNote, { path: 'A' });
  }
  await local.restart();
  expect((await local.run(listRuns)).runs.map(({ actor, call_count }) => [actor, call_count])).toEqual([
    ['one', 1],
    ['two', 1],
    ['one', 3],
  ]);
});

it('tells what was sought, found, read, tried again and changed', async () => {
  const local = await openVault({ 'Tea.md': 'green tea\n', 'Milk.md': 'milk' });
  const agent = (operation, input) =>
    local.run(operation, input, { as: local.agent() }).catch(() => undefined);
  const { results } = await agent(searchNotes, { query: 'green' });
  await agent(readNotes, { paths: ['tea', 'Milk'] });
  await agent(editNote, { path: 'Tea', operation: 'replace_text', find: 'black', text: 'white' });
  await agent(editNote, {
    path: 'Tea',
    operation: 'replace_text',
    find: 'green',
    text: 'white',
    reason: 'It is white',
  });

  const { calls, ...run } = await local.run(getRun, { id: (await latestRun(local)).id });
  expect(run).toMatchObject({ call_count: 4, error_count: 1, change_count: 1 });
  expect(calls).toMatchObject([
    {
      tool: 'search_notes',
      outcome: 'ok',
      query: 'green',
      results: [{ path: 'Tea.md', score: results[0].score }],
    },
    { read: ['Tea.md', 'Milk.md'], policy: { decision: 'allow' } },
    { outcome: 'error', changes: [], retry_of: undefined },
    {
      retry_of: calls[2].id,
      changes: [
        {
          reason: 'It is white',
          files: [{ path: 'Tea.md', diff: expect.stringContaining('-green tea\n+white tea') }],
        },
      ],
    },
  ]);
  expect(new Set(calls.map((call) => call.arguments_hash)).size).toBe(4);
  const page = await local.run(getRun, { id: run.id, limit: 3 });
  expect((await local.run(getRun, { id: run.id, cursor: page.next_cursor })).calls).toEqual(calls.slice(3));
});

it('filters by agent, by outcome, and by note under any of its names', async () => {
  const local = await openVault({ 'A.md': 'a', 'B.md': 'b' });
  await local.run(readNote, { path: 'A' }, { as: local.agent({}, 'reader') });
  await local.run(editNote, { path: 'B', operation: 'append', text: 'x' }, { as: local.agent({}, 'writer') });
  await local.run(readNote, { path: 'None' }, { as: local.agent({}, 'lost') }).catch(() => undefined);
  await local.run(moveNote, { path: 'B', new_path: 'C' });
  const actors = async (filter) => (await local.run(listRuns, filter)).runs.map(({ actor }) => actor);
  expect(
    await Promise.all(
      [
        { actor: 'writer' },
        { outcome: 'error' },
        { note: 'a.md' },
        { note: 'C' },
        { note: 'A', actor: 'lost' },
      ].map(actors),
    ),
  ).toEqual([['writer'], ['lost'], ['reader'], ['writer'], []]);
});

it('withholds a reason that holds a token', async () => {
  const local = await openVault();
  const reason = `Signed in with eyJ${'a'.repeat(20)}.eyJ${'b'.repeat(20)}.c`;
  await local.run(writeNote, { path: 'A', body: 'a', reason }, { as: local.agent() });
  const { calls } = await local.run(getRun, { id: (await latestRun(local)).id });
  expect(calls[0].changes[0].reason).toMatch(/^\(withheld/);
});
