import { isNotePath } from '../../markdown/paths';
import { fileKeys } from '../../markdown/resolve-link';
import { BULKY_BYTES, isHeavy, LINK_WORK, MANY_FILES, workOf } from '../../workers/thresholds';
import type { Step } from '../contract/writer-types';
import type { Observation } from '../scan/compare-with-disk';
import type { VaultHandles } from '../vault/handles';

/** An attachment is only hashed and compressed. */
const ATTACHMENT_BYTES_PER_WORK = 16;
const MOST_LINKS_COUNTED = BULKY_BYTES / LINK_WORK + 1;

/** Adding or removing a file means resolving again every link that could point to it. */
function workOnLinksTo({ db }: VaultHandles, path: string): number {
  const { count } = db.get<{ count: number }>(
    `WITH names AS (
       SELECT value FROM json_each(:keys)
       UNION SELECT key FROM file_keys WHERE file_id = (SELECT id FROM files WHERE path = :path AND deleted = 0))
     SELECT count(*) AS count FROM (SELECT 1 FROM links WHERE key IN names OR second_key IN names LIMIT :most)`,
    { keys: JSON.stringify(fileKeys({ path })), path, most: MOST_LINKS_COUNTED },
  ) ?? { count: 0 };
  return count * LINK_WORK;
}

/** The work of removing the existing file from the index, or of storing it in history. */
function workOnRecorded({ catalog, db }: VaultHandles, path: string): number {
  const file = catalog.at(path);
  if (file?.kind !== 'note') return (file?.size ?? 0) / ATTACHMENT_BYTES_PER_WORK;
  const sql = 'SELECT count(*) AS count FROM (SELECT 1 FROM links WHERE source_id = ? LIMIT ?)';
  return file.size + (db.get<{ count: number }>(sql, file.id, MOST_LINKS_COUNTED)?.count ?? 0) * LINK_WORK;
}

function workToWrite(handles: VaultHandles, path: string, bytes: Uint8Array | undefined): number {
  const toRead = bytes && (isNotePath(path) ? workOf(bytes) : bytes.length / ATTACHMENT_BYTES_PER_WORK);
  const isNew = !handles.catalog.at(path);
  return Math.max(toRead ?? 0, isNew ? workOnLinksTo(handles, path) : workOnRecorded(handles, path));
}

function workToRemove(handles: VaultHandles, path: string): number {
  return workOnRecorded(handles, path) + workOnLinksTo(handles, path);
}

function workToMove(handles: VaultHandles, from: string, to: string): number {
  const file = handles.catalog.at(from);
  if (file?.kind !== 'note') return workOnLinksTo(handles, from) + workOnLinksTo(handles, to);
  if (isHeavy(file.size)) return file.size;
  return workToWrite(handles, to, handles.history.contentSync(file.hash)) + workOnLinksTo(handles, from);
}

function workOfStep(handles: VaultHandles, step: Step): number {
  switch (step.type) {
    case 'write':
      return workToWrite(handles, step.path, step.bytes);
    case 'setDown':
      return workToWrite(handles, step.to, step.bytes);
    case 'delete':
    case 'lift':
      return workToRemove(handles, step.path);
    case 'move':
      return workToMove(handles, step.from, step.to);
    case 'moveFolder':
      if (handles.catalog.holdsMoreThan(step.from, MANY_FILES)) return Infinity;
      return handles.catalog
        .filesBelow(step.from)
        .reduce(
          (sum, { path }) => sum + workToMove(handles, path, step.to + path.slice(step.from.length)),
          0,
        );
    default:
      return 0;
  }
}

/** Moving `MANY_FILES` files may also rewrite links in as many notes. */
const MANY_STEPS = 2 * MANY_FILES;

export function isHeavyToCommit(handles: VaultHandles, steps: readonly Step[]): boolean {
  let work = 0;
  return steps.length > MANY_STEPS || steps.some((step) => isHeavy((work += workOfStep(handles, step))));
}

export function isHeavyToRecord(handles: VaultHandles, observations: readonly Observation[]): boolean {
  let work = 0;
  return observations.some((seen) => {
    if (seen.state === 'read') work += workToWrite(handles, seen.path, seen.bytes);
    if (seen.state === 'absent' && seen.known) work += workToRemove(handles, seen.path);
    return isHeavy(work);
  });
}
