import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { inflateRawSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { isNotePath } from '../../markdown/paths';
import { hashOf } from '../content';
import { isMissing } from '../disk/disk-errors';
import { VaultFolder } from '../disk/vault-folder';
import { isVisibleName, walk } from '../disk/walk';
import type { VaultLocation } from '../layout';
import { recoverTask } from '../recover';
import { scanTask } from '../scan-task';
import { findDamage, hasDatabase, setAside, withConnection } from '../sql/database-files';
import type { TaskControls } from '../types';
import { pathProblem } from '../vault-path';
import { VersionMarks } from '../version-marks';
import { withWriteLock } from '../write-lock';

export interface Finding {
  problem: string;
  /** What the operator, or else `repair`, can do about it. */
  remedy: string;
  repair?(): Promise<unknown>;
  /** Worth knowing, but no fault. */
  isAdvice?: boolean;
}

const EXAMPLES = 3;

function describe(what: string, paths: readonly string[]): string[] {
  const more = paths.length > EXAMPLES ? ` and ${paths.length - EXAMPLES} more` : '';
  return paths.length > 0 ? [`${what}: ${paths.slice(0, EXAMPLES).join(', ')}${more}`] : [];
}

/** Compares by content, without changing a record. */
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

  // Again under the lock, since a server may have been in the middle of a change.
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
      ...(query('SELECT 1 FROM journal').length > 0 ? ['a change to several files was cut short'] : []),
      ...describe('not in the index', unlisted),
      ...describe('in the index but not on disk', gone),
      ...describe('changed since they were indexed', changed),
      ...describe('missing from search', unindexed.flat().filter(isNotePath)),
    ];
  });
}

function spoiledContents(db: Database): string[] {
  const spoiled = [];
  for (const row of db.prepare('SELECT hash, deflated FROM contents').iterate()) {
    const { hash, deflated } = row as { hash: string; deflated: Buffer };
    try {
      if (hashOf(inflateRawSync(deflated)) !== hash) spoiled.push(hash);
    } catch {
      spoiled.push(hash);
    }
  }
  return spoiled;
}

function examineActivity({ stateDir }: VaultLocation): Finding[] {
  const file = join(stateDir, 'activity.db');
  const damage = hasDatabase(file) && findDamage(file);
  if (!damage) return [];
  const remedy =
    "Set it aside and begin a new one. The list of agents' runs is lost; notes and history stay.";
  return [{ problem: `The activity log is damaged: ${damage}.`, remedy, repair: async () => setAside(file) }];
}

export async function examineVault(location: VaultLocation, controls: TaskControls): Promise<Finding[]> {
  const file = join(location.stateDir, 'vault.db');
  const findings = examineActivity(location);
  // A vault that has not been used yet is indexed on first use.
  if (!hasDatabase(file) && !new VersionMarks(location.stateDir).exist) return findings;
  const reindex = (): Promise<unknown> => scanTask.run({ location, roots: [''], occasion: 'rebuild' }, {});

  const damage = findDamage(file);
  if (damage) {
    findings.push({
      problem: `The database is damaged: ${damage}.`,
      remedy: 'Set it aside and rebuild it from the files. Its history is lost, unless you restore a backup.',
      repair: () => recoverTask.run(location, {}).then(reindex),
    });
    return findings;
  }
  if (!existsSync(location.folder)) {
    const remedy = 'Mount it or restore a backup. Otherwise its next use moves every note to the trash.';
    return [...findings, { problem: `The folder ${location.folder} is missing.`, remedy }];
  }

  const spoiled = withConnection(file, spoiledContents);
  if (spoiled.length > 0) {
    const drop = 'DELETE FROM contents WHERE hash IN (SELECT value FROM json_each(?))';
    findings.push({
      problem: `Stored versions that no longer match their checksum: ${spoiled.length}.`,
      remedy: 'Drop them. Current ones are read again from the files.',
      repair: async () => {
        withConnection(file, (db) => db.prepare(drop).run(JSON.stringify(spoiled)));
        await reindex();
      },
    });
  }
  const differing = await differences(location, controls);
  if (differing.length > 0) {
    const problem = `The index does not agree with the files (${differing.join('; ')}).`;
    findings.push({ problem, remedy: 'Read the files again. History is kept.', repair: reindex });
  }
  return findings;
}
