import type { Database } from './database';
import { below } from './scope';

/**
 * Paths normally match regardless of case and Unicode form. The exception is twins: if `Plan.md` and `plan.md`
 * existed side by side and `plan.md` was then deleted or moved, `plan.md` must not resolve to `Plan.md`.
 */

/** The change in which the file `f` came to its present path. */
const ARRIVAL = `(SELECT coalesce(max(change_id), 0) FROM revisions
  WHERE file_id = f.id AND before_path IS NOT path)`;
const IS_DEPARTURE = "action IN ('delete', 'move')";

export function wasFileBeside(db: Database, path: string, otherId: number): boolean {
  const sql = `SELECT 1 FROM revisions WHERE before_path = :path AND ${IS_DEPARTURE}
    AND change_id > (SELECT ${ARRIVAL} FROM files f WHERE id = :otherId) LIMIT 1`;
  return db.get(sql, { path, otherId }) !== undefined;
}

export function wasFolderBeside(db: Database, path: string, other: string): boolean {
  const sql = `SELECT 1 FROM revisions WHERE ${below('before_path', ':path')} AND ${IS_DEPARTURE}
    AND change_id > (SELECT min(${ARRIVAL}) FROM files f WHERE deleted = 0 AND ${below('f.path', ':other')}) LIMIT 1`;
  return db.get(sql, { path, other }) !== undefined;
}
