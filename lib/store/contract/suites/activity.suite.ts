import { expect, it } from 'vitest';
import type { CallDetail } from '../../../shapes/activity';
import type { CallEntry, RunFilter } from '../activity-types';
import type { Actor } from '../common-types';
import type { Backend } from './backend';
import { all, author, DAY_MS, pageThrough, rowsOf, vaultWith } from './helpers';

const MINUTE_MS = 60_000;
const START = Date.UTC(2025, 0, 1);
const scribe = author.actor;
const owner: Actor = { kind: 'person', id: 'p1', name: 'Owner' };
const detail: CallDetail = {
  door: 'mcp',
  duration_ms: 0,
  arguments_hash: 'abc',
  policy: { decision: 'allow' },
};

function call(minute: number, rest: Partial<CallEntry> = {}): CallEntry {
  return {
    at: START + minute * MINUTE_MS,
    tool: 'read_note',
    mayChange: false,
    outcome: 'ok',
    detail,
    ...rest,
  };
}

export function activitySuite(backend: Backend): void {
  it("groups an actor's calls into a run until it pauses for 15 minutes", async () => {
    const { activity } = (await vaultWith(backend)).vault;
    const { run } = await activity.add(scribe, call(0));
    const other = await activity.add(owner, call(1));
    await activity.add(scribe, call(14, { outcome: 'error', error: 'not_found' }));
    const later = await activity.add(scribe, call(29));

    expect(await activity.run(run)).toEqual({
      id: run,
      actor: scribe,
      started: START,
      ended: call(14).at,
      callCount: 2,
      errorCount: 1,
    });
    expect((await pageThrough((page) => activity.runs({}, page))).map(({ id }) => id)).toEqual([
      later.run,
      other.run,
      run,
    ]);
    expect(await activity.actors()).toEqual([
      { id: 'p1', name: 'Owner' },
      { id: 't1', name: 'Scribe' },
    ]);
    expect(await activity.run('unknown')).toBeUndefined();
  });

  it('starts a new run for an undo', async () => {
    const { activity } = (await vaultWith(backend)).vault;
    const { run } = await activity.add(owner, call(0));
    const undoes = { run_id: run, actor: 'Owner' };
    const undo = await activity.add(owner, call(1), undoes);
    expect(undo.run).not.toBe(run);
    expect(await activity.run(undo.run)).toMatchObject({ undoes, callCount: 1 });
  });

  it('lists added, noted and finished calls in the order in which they came', async () => {
    const { activity } = (await vaultWith(backend)).vault;
    const key = await activity.add(scribe, call(0, { tool: 'write_note', outcome: 'unfinished' }));
    activity.note(scribe, call(1, { tool: 'search' }));
    await activity.finish(
      key,
      call(0, { tool: 'write_note', path: 'a.md', outcome: 'error', error: 'busy' }),
    );
    await activity.add(scribe, call(2, { tool: 'write_note', path: 'a.md' }));

    expect(await pageThrough((page) => activity.calls(key.run, page))).toMatchObject([
      { id: key.call, path: 'a.md', outcome: 'error', error: 'busy', detail },
      { tool: 'search' },
      { outcome: 'ok', retryOf: key.call },
    ]);
    expect(await activity.run(key.run)).toMatchObject({ callCount: 3, errorCount: 1 });
  });

  it('keeps a noted call when the vault is closed at once', async () => {
    const { vault, open } = await vaultWith(backend);
    vault.activity.note(scribe, call(0));
    await vault.close();
    expect(await rowsOf((await open()).activity.runs({}, all))).toMatchObject([{ callCount: 1 }]);
  });

  it('stores repeated rate-limit errors as one call', async () => {
    const { activity } = (await vaultWith(backend)).vault;
    const refused = call(0, { outcome: 'refused', error: 'rate_limited' });
    const key = await activity.add(scribe, refused);
    expect(await activity.add(scribe, refused)).toEqual(key);
    expect(await activity.calls(key.run, all)).toHaveLength(1);
    expect(await activity.run(key.run)).toMatchObject({ callCount: 2 });
  });

  it('filters runs by actor, note and outcome', async () => {
    const { activity } = (await vaultWith(backend)).vault;
    const first = (await activity.add(scribe, call(0, { path: 'Plan.md' }))).run;
    const second = (
      await activity.add(owner, call(1, { outcome: 'pending', detail: { ...detail, read: ['b.md'] } }))
    ).run;
    const runs = async (filter: RunFilter): Promise<string[]> =>
      (await rowsOf(activity.runs(filter, all))).map(({ id }) => id);

    expect(await runs({ actor: 't1' })).toEqual([first]);
    expect(await runs({ actor: 'Owner' })).toEqual([second]);
    expect(await runs({ outcome: 'pending' })).toEqual([second]);
    expect(await runs({ note: { path: 'plan', runs: [] } })).toEqual([first]);
    expect(await runs({ note: { path: 'b.md', runs: [first] } })).toEqual([second, first]);
    expect(await runs({ actor: 't1', outcome: 'pending' })).toEqual([]);
  });

  it('prunes old reads, but not calls that may have changed the vault', async () => {
    const { vault } = await vaultWith(backend, {}, { TEPHRA_ACTIVITY_DAYS: '10' });
    const { run } = await vault.activity.add(scribe, call(0));
    await vault.activity.add(scribe, call(1, { tool: 'write_note', mayChange: true }));
    const reader = await vault.activity.add(owner, call(2));
    await vault.prune(START + 11 * DAY_MS);
    expect(await rowsOf(vault.activity.calls(run, all))).toMatchObject([{ tool: 'write_note' }]);
    expect(await vault.activity.run(reader.run)).toBeUndefined();
  });
}
