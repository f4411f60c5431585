import * as z from 'zod';
import { TephraError } from '../../errors';
import {
  callOutcome,
  type Run,
  type RunCall,
  type RunChange,
  type RunDetail,
  runDetail,
  type RunList,
  runList,
} from '../../shapes/activity';
import type { RunFilter, StoredCall, StoredRun } from '../../store/contract/activity-types';
import type { StoredChange } from '../../store/contract/history-types';
import { filePathFor, notePathFor } from '../core/check-paths';
import { paging } from '../core/fields';
import { LISTED_DIFF_BYTES, storedDiffs } from '../core/file-diff';
import { type Context, defineOperation } from '../core/operation';
import { readPage } from '../core/paging';

const FILES_LISTED = 50;

export const runFilter = z.strictObject({
  actor: z.string().optional(),
  note: z.string().optional(),
  outcome: callOutcome.optional(),
});

export async function requireRun({ vault }: Context, id: string): Promise<StoredRun> {
  const run = await vault.activity.run(id);
  if (!run) throw new TephraError('not_found', 'There is no such run. List the runs to find its id.');
  return run;
}

export async function toRunFilter(
  context: Context,
  { note, ...rest }: z.output<typeof runFilter>,
): Promise<RunFilter> {
  if (note === undefined) return rest;
  const { history } = context.vault;
  const path = filePathFor(context, note);
  // Match by file id too, so that changes made under the note's earlier names are found.
  const fileId = (await history.fileId(path)) ?? (await history.fileId(notePathFor(context, note)));
  return { ...rest, note: { path, runs: fileId === undefined ? [] : await history.runsThatChanged(fileId) } };
}

async function presentRun({ vault }: Context, run: StoredRun): Promise<Run> {
  const { id, actor, undoes } = run;
  return {
    id,
    actor: actor.name,
    actor_id: actor.id,
    actor_kind: actor.kind,
    started: new Date(run.started).toISOString(),
    ended: new Date(run.ended).toISOString(),
    call_count: run.callCount,
    error_count: run.errorCount,
    change_count: (await vault.history.tally(id)).changes,
    pending_count: await vault.proposals.pendingIn(id),
    undone: await vault.history.isUndone(id),
    undoes,
  };
}

export type DiffMaker = ReturnType<typeof storedDiffs>;

async function presentChange(
  { vault }: Context,
  { id, at, reason }: StoredChange,
  diffOf: DiffMaker,
  most: number,
): Promise<RunChange> {
  const revisions = await vault.history.revisionsOf(id);
  const files: RunChange['files'] = [];
  for (const { path, before, hash, action, version, isUndone } of revisions.slice(0, most)) {
    const old_path = action === 'move' ? before?.path : undefined;
    files.push({
      path,
      old_path,
      action,
      version,
      diff: await diffOf(path, before?.hash, hash),
      undone: isUndone,
    });
  }
  return { id, at: new Date(at).toISOString(), reason, files, file_count: revisions.length };
}

/** Each call with the changes that it made, directly or through an accepted proposal. */
export async function presentCalls(
  context: Context,
  calls: readonly StoredCall[],
  changes: readonly StoredChange[],
  { diffOf, mostFiles }: { diffOf: DiffMaker; mostFiles: number },
): Promise<RunCall[]> {
  const byCall = new Map(calls.map(({ id }): [number | undefined, RunChange[]] => [id, []]));
  for (const change of changes)
    byCall.get(change.call)?.push(await presentChange(context, change, diffOf, mostFiles));
  return calls.map(({ at, detail, repeats, retryOf, ...call }) => ({
    ...call,
    at: new Date(at).toISOString(),
    ...detail,
    repeats: repeats || undefined,
    retry_of: retryOf,
    changes: byCall.get(call.id) ?? [],
  }));
}

export const listRuns = defineOperation({
  name: 'list_runs',
  summary: "Agents' runs",
  requires: 'owner',
  route: { address: 'GET /api/runs', group: 'History' },
  input: runFilter.extend(paging),
  output: runList,
  async run(context, { limit = 50, cursor, ...given }): Promise<RunList> {
    const { activity } = context.vault;
    const filter = await toRunFilter(context, given);
    const { rows, ...rest } = await readPage(context, { list: 'runs', limit, cursor }, (slice) =>
      activity.runs(filter, slice),
    );
    const runs = await Promise.all(rows.map((run) => presentRun(context, run)));
    return { runs, actors: await activity.actors(), ...rest };
  },
});

export const getRun = defineOperation({
  name: 'get_run',
  summary: "A run's calls and changes",
  requires: 'owner',
  route: { address: 'GET /api/runs/{id}', group: 'History' },
  input: z.strictObject({ id: z.string(), ...paging }),
  output: runDetail,
  async run(context, { id, limit = 200, cursor }): Promise<RunDetail> {
    const { activity, history } = context.vault;
    const run = await presentRun(context, await requireRun(context, id));
    const { rows, ...rest } = await readPage(context, { list: 'calls', limit, cursor }, (slice) =>
      activity.calls(id, slice),
    );
    const detail = { diffOf: storedDiffs(context, LISTED_DIFF_BYTES), mostFiles: FILES_LISTED };
    return { ...run, calls: await presentCalls(context, rows, await history.changesOf(id), detail), ...rest };
  },
});
