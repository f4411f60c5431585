import * as z from 'zod';
import { TephraError } from '../../errors';
import {
  type ConflictKind,
  type UndoConflict,
  type Undone,
  type UndoResult,
  undoResult,
} from '../../shapes/activity';
import type { CallEntry, CallKey } from '../../store/contract/activity-types';
import type { FolderAct, StoredChange } from '../../store/contract/history-types';
import type { Step, VaultWriter } from '../../store/contract/writer-types';
import { explainDiskError } from '../../store/disk/disk-errors';
import { requireRun } from '../activity/runs';
import { describeFailure } from '../core/describe-failure';
import { fileDiff, LISTED_DIFF_BYTES, noteText } from '../core/file-diff';
import { type Context, defineOperation } from '../core/operation';
import { requireIndex } from '../core/preconditions';
import { leavesItsPath } from './free-paths';
import { folderFollower } from './later-moves';
import { planUndo, settlement } from './plan-undo';
import { bytesOf, type Rewind } from './rewind-file';
import { changesContent, undoSteps } from './undo-steps';

const CONFLICTS: Record<ConflictKind, string> = {
  edited: 'Someone has since edited what this would take back.',
  deleted: 'Someone has since deleted it.',
  moved: 'Someone has since moved it.',
  path_taken: 'Another file now has its old path.',
  history_gone: 'History no longer holds its earlier version.',
};

const options = z.strictObject({
  dry_run: z.boolean().default(false),
  settle: z.array(settlement).max(10_000).default([]),
});

/** A note's bytes now and after the undo. Attachments are not read. */
async function sidesOf(context: Context, { file, target }: Rewind): Promise<(Uint8Array | undefined)[]> {
  if (file.kind !== 'note') return [];
  return [
    file.isDeleted ? undefined : await bytesOf(context, file),
    target && (await bytesOf(context, target)),
  ];
}

async function describe(context: Context, rewinds: Rewind[], steps: Step[]): Promise<UndoResult> {
  const [files, details]: [UndoResult['files'], UndoConflict[]] = [[], []];
  for (const rewind of rewinds) {
    const { file, target, conflict: kind } = rewind;
    const path = target?.path ?? file.path;
    if (kind) {
      const [current, wanted] = (await sidesOf(context, rewind)).map((bytes) => noteText(path, bytes));
      const { id: file_id, version } = file;
      details.push({
        path: file.isDeleted ? path : file.path,
        file_id,
        version,
        kind,
        message: CONFLICTS[kind],
        current,
        wanted,
      });
    } else if (changesContent(rewind) || leavesItsPath(rewind)) {
      const [before, after] = await sidesOf(context, rewind);
      const diff = fileDiff(path, before, after, LISTED_DIFF_BYTES);
      if (!target) files.push({ path, action: 'delete', diff });
      else if (leavesItsPath(rewind)) files.push({ path, old_path: file.path, action: 'move', diff });
      else files.push({ path, action: file.isDeleted ? 'restore' : 'update', diff });
    }
  }
  const folder_count = steps.filter(({ type }) => type === 'createFolder' || type === 'deleteFolder').length;
  const pathsOf = (rows: { path: string }[]): string[] => rows.map(({ path }) => path);
  const warnings = rewinds.flatMap((rewind) => rewind.warnings ?? []);
  return {
    ...(warnings.length > 0 && { warnings }),
    reverted: pathsOf(files),
    conflicts: pathsOf(details),
    files,
    folder_count,
    conflict_details: details,
  };
}

/** Undoes changes as a single change by the owner. It gets its own run, so it can be undone too. */
async function undo(
  context: Context,
  undone: Undone,
  changes: () => Promise<StoredChange[]>,
  { dry_run, settle }: z.output<typeof options>,
): Promise<UndoResult> {
  const { vault, caller } = context;
  await requireIndex(context);
  context.restartOnWorkerIf(true);
  const started = Date.now();
  const entry = (ending: Pick<CallEntry, 'outcome' | 'error'>): CallEntry => ({
    at: started,
    tool: 'run_id' in undone ? undoRun.name : undoChange.name,
    mayChange: true,
    ...ending,
    detail: {
      door: 'rest',
      duration_ms: Date.now() - started,
      arguments_hash: '',
      policy: { decision: 'allow' },
    },
  });
  // Kept across attempts, since a change on disk starts the work over.
  let key: CallKey | undefined;

  const attempt = async (writer: VaultWriter): Promise<UndoResult> => {
    const selected = await changes();
    const follow = await folderFollower(context, selected);
    const rewinds = await planUndo(context, writer, selected, settle, follow);
    const going = rewinds.filter(({ conflict }) => !conflict);
    const acts: FolderAct[] = [];
    for (const { id, folders } of selected)
      for (const { from, to } of folders)
        acts.push({ from: from && (await follow(from, id)), to: to && (await follow(to, id)) });
    const steps = await undoSteps(context, writer, going, acts);
    const result = await describe(context, rewinds, steps);
    if (dry_run) return result;

    const undoes = going.flatMap(({ revisions }) => revisions);
    const author = {
      actor: caller.actor,
      reason: `Undid ${'run_id' in undone ? 'a run' : 'a change'} by ${undone.actor}`,
      undoes,
    };
    if (steps.length === 0) return writer.commit([], author).then(() => result);

    key ??= await vault.activity.add(caller.actor, entry({ outcome: 'unfinished' }), undone);
    await writer.commit(steps, { ...author, ...key });
    return { ...result, run_id: key.run };
  };

  let ending: Pick<CallEntry, 'outcome' | 'error'> = { outcome: 'ok' };
  try {
    return await vault.write(attempt);
  } catch (error) {
    ending = describeFailure(explainDiskError(error), false);
    throw error;
  } finally {
    if (key) await vault.activity.finish(key, entry(ending));
  }
}

export const undoRun = defineOperation({
  name: 'undo_run',
  summary: 'Undo a run',
  requires: 'owner',
  route: { address: 'POST /api/runs/{id}/undo', group: 'History' },
  changes: ({ dry_run }) => !dry_run,
  input: options.extend({ id: z.string() }),
  output: undoResult,
  async run(context, { id, ...rest }): Promise<UndoResult> {
    const { actor } = await requireRun(context, id);
    return undo(context, { run_id: id, actor: actor.name }, () => context.vault.history.changesOf(id), rest);
  },
});

export const undoChange = defineOperation({
  name: 'undo_change',
  summary: 'Undo one change',
  requires: 'owner',
  route: { address: 'POST /api/changes/{id}/undo', group: 'History' },
  changes: ({ dry_run }) => !dry_run,
  input: options.extend({ id: z.number().int() }),
  output: undoResult,
  async run(context, { id, ...rest }): Promise<UndoResult> {
    const change = await context.vault.history.change(id);
    if (!change)
      throw new TephraError('not_found', 'There is no such change. Pick one from a history or a run.');
    return undo(context, { change_id: id, actor: change.actorName }, async () => [change], rest);
  },
});
