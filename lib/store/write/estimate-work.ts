import { isNotePath } from '../../markdown/paths';
import { fileKeys } from '../../markdown/resolve-link';
import { BULKY_BYTES, isHeavy, LINK_WORK, MANY_FILES, workOf } from '../../workers/thresholds';
import type { Step } from '../contract/writer-types';
import type { Observation } from '../scan/compare-with-disk';
import type { VaultParts } from '../vault/handles';

/** An attachment is only hashed and compressed. */
const ATTACHMENT_BYTES_PER_WORK = 16;
const MOST_LINKS_COUNTED = BULKY_BYTES / LINK_WORK + 1;

/** A file that comes or goes has all the links that could mean it resolved again. */
function workOnLinksTo({ db }: VaultParts, path: string): number {
  const { count } = db.get<{ count: number }>(
    `WITH names AS (
       SELECT value FROM json_each(:keys)
       UNION SELECT key FROM file_keys WHERE file_id = (SELECT id FROM files WHERE path = :path AND deleted = 0))
     SELECT count(*) AS count FROM (SELECT 1 FROM links WHERE key IN names OR second_key IN names LIMIT :most)`,
    { keys: JSON.stringify(fileKeys({ path })), path, most: MOST_LINKS_COUNTED },
  ) ?? { count: 0 };
  return count * LINK_WORK;
}

/** Taking the recorded file out of the index, or keeping it in history. */
function workOnRecorded({ catalog, db }: VaultParts, path: string): number {
  const file = catalog.at(path);
  if (file?.kind !== 'note') return (file?.size ?? 0) / ATTACHMENT_BYTES_PER_WORK;
  const sql = 'SELECT count(*) AS count FROM (SELECT 1 FROM links WHERE source_id = ? LIMIT ?)';
  return file.size + (db.get<{ count: number }>(sql, file.id, MOST_LINKS_COUNTED)?.count ?? 0) * LINK_WORK;
}

function workToWrite(parts: VaultParts, path: string, bytes: Uint8Array | undefined): number {
  const toRead = bytes && (isNotePath(path) ? workOf(bytes) : bytes.length / ATTACHMENT_BYTES_PER_WORK);
  const isNew = !parts.catalog.at(path);
  return Math.max(toRead ?? 0, isNew ? workOnLinksTo(parts, path) : workOnRecorded(parts, path));
}

function workToRemove(parts: VaultParts, path: string): number {
  return workOnRecorded(parts, path) + workOnLinksTo(parts, path);
}

function workToMove(parts: VaultParts, from: string, to: string): number {
  const file = parts.catalog.at(from);
  if (file?.kind !== 'note') return workOnLinksTo(parts, from) + workOnLinksTo(parts, to);
  if (isHeavy(file.size)) return file.size;
  return workToWrite(parts, to, parts.history.contentSync(file.hash)) + workOnLinksTo(parts, from);
}

function workOfStep(parts: VaultParts, step: Step): number {
  switch (step.type) {
    case 'write':
      return workToWrite(parts, step.path, step.bytes);
    case 'setDown':
      return workToWrite(parts, step.to, step.bytes);
    case 'delete':
    case 'lift':
      return workToRemove(parts, step.path);
    case 'move':
      return workToMove(parts, step.from, step.to);
    case 'moveFolder':
      if (parts.catalog.holdsMoreThan(step.from, MANY_FILES)) return Infinity;
      return parts.catalog
        .filesBelow(step.from)
        .reduce((sum, { path }) => sum + workToMove(parts, path, step.to + path.slice(step.from.length)), 0);
    default:
      return 0;
  }
}

/** A move within the limit of `MANY_FILES` also rewrites as many notes. */
const MANY_STEPS = 2 * MANY_FILES;

export function isHeavyToCommit(parts: VaultParts, steps: readonly Step[]): boolean {
  let work = 0;
  return steps.length > MANY_STEPS || steps.some((step) => isHeavy((work += workOfStep(parts, step))));
}

export function isHeavyToRecord(parts: VaultParts, observations: readonly Observation[]): boolean {
  let work = 0;
  return observations.some((seen) => {
    if (seen.state === 'read') work += workToWrite(parts, seen.path, seen.bytes);
    if (seen.state === 'absent' && seen.known) work += workToRemove(parts, seen.path);
    return isHeavy(work);
  });
}
