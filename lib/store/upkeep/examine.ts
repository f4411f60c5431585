import { join } from 'node:path';
import { isNotePath } from '../../markdown/paths';
import { salvageActivity } from '../activity/activity-log';
import type { TaskControls } from '../contract/common-types';
import { pathProblem } from '../contract/vault-path';
import { isMissing } from '../disk/disk-errors';
import type { Absence } from '../disk/survey';
import { VaultFolder } from '../disk/vault-folder';
import { isVisibleName, walk } from '../disk/walk';
import { untilSettled } from '../scan/confirm-missing';
import { scanTask } from '../scan/scan-task';
import { findDamage, hasDatabase, withConnection } from '../sql/database-files';
import { dropContents, spoiledContents } from '../sql/mend-history';
import { ABSENCES, isUnavailable, Presence } from '../vault/folder-presence';
import type { VaultLocation } from '../vault/location';
import { openVaultDatabase, rebuildDatabaseTask } from '../vault/rebuild-database';
import { VersionMarks } from '../vault/version-marks';
import { unfinishedSteps } from '../write/journal';
import { withWriteLock } from '../write/lock';

export interface Finding {
  problem: string;
  /** What to do about it. If there is a `repair`, this describes what it does. */
  remedy: string;
  repair?(): Promise<unknown>;
  /** A warning that does not count as a fault. */
  isAdvice?: boolean;
}

const EXAMPLES = 3;

function describe(what: string, paths: readonly string[]): string[] {
  const more = paths.length > EXAMPLES ? ` and ${paths.length - EXAMPLES} more` : '';
  return paths.length > 0 ? [`${what}: ${paths.slice(0, EXAMPLES).join(', ')}${more}`] : [];
}

/** Describes where the index and the files differ, comparing by hash. Changes nothing. */
async function differences(location: VaultLocation, { onProgress }: TaskControls): Promise<string[]> {
  const { folder, stateDir, limits } = location;
  const disk = new VaultFolder(folder, join(stateDir, 'tmp'));
  const query = <T>(sql: string): T[] =>
    withConnection(join(stateDir, 'vault.db'), (db) => db.prepare(sql).raw().all() as T[]);
  const recorded = (): Map<string, string> =>
    new Map(query<[string, string]>('SELECT path, hash FROM files WHERE deleted = 0'));
  const hashOnDisk = (path: string): Promise<string | undefined> =>
    disk.hash(path).catch((error: unknown) => (isMissing(error) ? undefined : 'unreadable'));

  const known = recorded();
  const { files } = await walk(folder, '', { include: isVisibleName });
  const paths = [...new Set([...files.filter((path) => !pathProblem(path, limits)), ...known.keys()])];
  const suspects: string[] = [];
  for (const [index, path] of paths.entries()) {
    if ((await hashOnDisk(path)) !== known.get(path)) suspects.push(path);
    onProgress?.({ done: index + 1, total: paths.length });
  }

  // Check the suspects again under the lock, since a server may have been in the middle of a change.
  return withWriteLock(stateDir, async () => {
    const now = recorded();
    const [unlisted, gone, changed]: [string[], string[], string[]] = [[], [], []];
    for (const path of suspects) {
      const hash = await hashOnDisk(path);
      if (hash !== now.get(path)) (hash ? (now.has(path) ? changed : unlisted) : gone).push(path);
    }
    const unindexed = query<[string]>(
      `SELECT path FROM files WHERE deleted = 0 AND
         (id NOT IN (SELECT file_id FROM notes) OR id NOT IN (SELECT rowid FROM note_search))`,
    );
    return [
      ...(query('SELECT 1 FROM journal').length > 0 ? ['a change to several files was interrupted'] : []),
      ...describe('not in the index', unlisted),
      ...describe('in the index but not on disk', gone),
      ...describe('changed since they were indexed', changed),
      ...describe('missing from search', unindexed.flat().filter(isNotePath)),
    ];
  });
}

/** Takes the lock and allows for an unfinished journal, since a change may be deleting the last file. */
function absenceOf(location: VaultLocation): Promise<Absence | undefined> {
  const { stateDir } = location;
  return withWriteLock(stateDir, async () => {
    const db = openVaultDatabase(stateDir);
    try {
      const presence = new Presence(location, db, new VersionMarks(stateDir));
      return presence.isUnused ? undefined : presence.absence(unfinishedSteps(db));
    } finally {
      db.close();
    }
  });
}

async function reindex(location: VaultLocation): Promise<void> {
  await untilSettled((missingBefore) =>
    scanTask.run(
      { location, roots: [''], occasion: missingBefore ? 'change' : 'rebuild', missingBefore },
      {},
    ),
  ).catch((error: unknown) => {
    // An unavailable folder is reported by the check that follows every repair.
    if (!isUnavailable(error)) throw error;
  });
}

function examineActivity({ stateDir }: VaultLocation): Finding[] {
  const file = join(stateDir, 'activity.db');
  const damage = hasDatabase(file) && findDamage(file);
  if (!damage) return [];
  const remedy =
    'Set it aside, and keep the runs and calls that can be read. Notes and history are not affected.';
  return [
    { problem: `The activity log is damaged: ${damage}.`, remedy, repair: async () => salvageActivity(file) },
  ];
}

export async function examineVault(location: VaultLocation, controls: TaskControls): Promise<Finding[]> {
  const file = join(location.stateDir, 'vault.db');
  const findings = examineActivity(location);
  // A vault that has not been used yet is indexed on first use.
  if (!hasDatabase(file) && !new VersionMarks(location.stateDir).exist) return findings;

  const damage = findDamage(file);
  if (damage) {
    findings.push({
      problem: `The database is damaged: ${damage}.`,
      remedy: 'Set it aside, keep the history that can be read, and index the files again.',
      repair: () => rebuildDatabaseTask.run(location, {}).then(() => reindex(location)),
    });
    return findings;
  }
  const absence = await absenceOf(location);
  if (absence) {
    // No repair: only a person can tell an emptied folder from a drive that is not mounted.
    const remedy =
      'Mount it or put it back, and the vault resumes by itself. If its files are gone for good, restore a backup, or run tephra confirm-empty for this vault.';
    const problem = `The vault is unavailable: its folder ${location.folder} ${ABSENCES[absence]}.`;
    return [...findings, { problem, remedy }];
  }

  const spoiled = withConnection(file, spoiledContents);
  if (spoiled.length > 0) {
    findings.push({
      problem: `Stored versions that no longer match their checksum: ${spoiled.length}.`,
      remedy: 'Delete them. Current versions are read again from the files.',
      repair: async () => {
        withConnection(file, (db) => dropContents(db, spoiled));
        await reindex(location);
      },
    });
  }
  const differing = await differences(location, controls);
  if (differing.length > 0) {
    const problem = `The index does not agree with the files (${differing.join('; ')}).`;
    findings.push({
      problem,
      remedy: 'Index the files again. History is kept.',
      repair: () => reindex(location),
    });
  }
  return findings;
}
