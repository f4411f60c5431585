import type { Author, Step } from '../contract/writer-types';
import { ChangedOnDisk } from '../disk/disk-errors';
import { stampOf } from '../disk/vault-folder';
import type { VaultHandles } from '../vault/handles';
import { applySteps } from './apply-steps';
import { type Plan, planSteps } from './commit-plan';
import { type DiskStep, foldersChangedBy } from './journal';
import { assertWithinQuota } from './quota';
import { Recorder } from './recorder';

/** Enough to overlap the waits for fsync without running out of file descriptors. */
const STAGED_AT_ONCE = 16;

/** The one place where a vault's files are changed. The write lock must be held. */
export async function commit(
  handles: VaultHandles,
  steps: readonly Step[],
  author: Author,
): Promise<Map<string, number>> {
  const { disk, journal, presence } = handles;
  if (author.accepts) handles.proposals.assertPending(author.accepts.id);
  const plan = await planSteps(handles, steps);
  // An undo is exempt from the quota, since it only restores earlier content.
  if (!author.undoes?.length) assertWithinQuota(handles, plan.growth);

  const staged = new Map<string, string>();
  const spares = new Map<DiskStep, string>();
  // A single operation is atomic and needs no journal. A deletion is the exception: after a crash, an unrecorded
  // one could make the folder look unmounted.
  const acts = plan.disk.filter(({ act }) => act !== 'makeFolder');
  const isJournalled = acts.length > 1 || acts[0]?.act === 'remove';
  let hasBegun = false;
  try {
    await stageAll(handles, plan, staged);
    if (isJournalled) journal.begin(plan.disk);

    // Unless a file is held, nothing is awaited from this check to the last rename, to minimise the window for
    // races with other programs.
    presence.assertPresent();
    assertUnchanged(handles, plan);
    hasBegun = true;
    await applySteps(disk, plan.disk, staged, spares);
    const stamps = new Map(plan.arrivals.map((path) => [path, currentStamp(handles, path) ?? '']));
    await disk.flushFolders(foldersChangedBy(plan.disk));

    return Recorder.record(handles, author, (recorder) => {
      for (const record of plan.records) record(recorder, (path) => stamps.get(path) ?? '');
      if (isJournalled) journal.end();
    }).versions;
  } catch (error) {
    await Promise.all([...staged.values()].map((file) => disk.discard(file)));
    if (hasBegun) {
      // If the folder is gone, this throws and keeps the journal, so the rollback happens when it is back.
      presence.assertPresent(plan.disk);
      await journal.undo(plan.disk, spares);
    }
    if (isJournalled) journal.end();
    throw error;
  } finally {
    // Not awaited. Any that are left behind are removed when the vault is next opened.
    for (const spare of spares.values()) disk.discard(spare).catch(() => undefined);
  }
}

async function stageAll({ disk }: VaultHandles, plan: Plan, staged: Map<string, string>): Promise<void> {
  const stage = async ({ path, replaces, bytes, modified }: Plan['writes'][number]): Promise<unknown> =>
    staged.set(path, await disk.stage(replaces, bytes, modified));
  for (let start = 0; start < plan.writes.length; start += STAGED_AT_ONCE) {
    const results = await Promise.allSettled([
      ...plan.writes.slice(start, start + STAGED_AT_ONCE).map(stage),
      ...plan.parses.slice(start, start + STAGED_AT_ONCE).map(async (parse) => parse()),
    ]);
    for (const result of results) if (result.status === 'rejected') throw result.reason;
  }
}

function currentStamp({ disk }: VaultHandles, path: string): string | undefined {
  const stats = disk.stat(path);
  return stats && stampOf(stats);
}

function assertUnchanged(handles: VaultHandles, plan: Plan): void {
  for (const [path, stamp] of plan.expected)
    if (currentStamp(handles, path) !== stamp) throw new ChangedOnDisk();
}
