import { ActivityLog } from './activity/activity-log';
import type { VaultLocation } from './layout';
import { VaultParts } from './parts';
import type { Database } from './sql/database';
import type { WorkerTask } from './workers';

const DAY_MS = 86_400_000;

/** Nothing that is current, labelled or waiting for review. */
const MAY_GO = `NOT EXISTS (SELECT 1 FROM files f WHERE f.id = r.file_id AND f.version = r.version AND NOT f.deleted)
  AND NOT EXISTS (SELECT 1 FROM version_labels l WHERE l.file_id = r.file_id AND l.version = r.version)`;

/** When a version stopped being the current one. A deletion has no successor, and counts from itself. */
const ENDED = `(SELECT at FROM changes WHERE id = coalesce(
  (SELECT change_id FROM revisions n WHERE n.file_id = r.file_id AND n.version > r.version ORDER BY n.version LIMIT 1),
  r.change_id))`;

function dropUnusedContents(db: Database): void {
  db.run(
    `DELETE FROM contents WHERE hash NOT IN (
       SELECT hash FROM revisions WHERE hash IS NOT NULL
       UNION SELECT hash FROM proposals WHERE hash IS NOT NULL
       UNION SELECT base_hash FROM proposals WHERE base_hash IS NOT NULL)`,
  );
}

function prune(db: Database, { historyDays }: VaultLocation['retention'], now: number): void {
  const expiry = historyDays > 0 ? now - historyDays * DAY_MS : 0;
  const revisions = db.run(
    `DELETE FROM revisions AS r WHERE (folded OR :expiry > 0) AND ${ENDED} < max(:expiry, folded * :yesterday) AND ${MAY_GO}`,
    { expiry, yesterday: now - DAY_MS },
  );
  const proposals = db.run("DELETE FROM proposals WHERE status != 'pending' AND decided < ?", expiry);
  if (revisions.changes + proposals.changes > 0) dropUnusedContents(db);
}

function purge(db: Database, fileId: number): void {
  db.run(
    `DELETE FROM proposals WHERE file_id = :fileId
       OR (file_id IS NULL AND path IN (SELECT path FROM revisions WHERE file_id = :fileId))`,
    { fileId },
  );
  const isEarlier =
    'file_id = :fileId AND version NOT IN (SELECT version FROM files WHERE id = :fileId AND NOT deleted)';
  db.run(`DELETE FROM version_labels WHERE ${isEarlier}`, { fileId });
  db.run(`DELETE FROM revisions WHERE ${isEarlier}`, { fileId });
  db.run("UPDATE revisions SET before_hash = '' WHERE file_id = ? AND before_hash != hash", fileId);
  db.run("UPDATE files SET hash = '' WHERE id = ? AND deleted", fileId);
  dropUnusedContents(db);
  // Until its segments are merged, the full-text index keeps the words of deleted rows.
  db.run("INSERT INTO note_search (note_search) VALUES ('optimize')");
}

export type Forgetting = { purge: number } | { pruneAt: number };

/** Drops what is past its retention, or one file's history. */
export const forgetTask: WorkerTask<Forgetting & { location: VaultLocation }, undefined> = {
  name: 'forget',
  lane: 'bulk',
  async run({ location, ...request }) {
    const [parts, activity] = [new VaultParts(location), new ActivityLog(location.stateDir)];
    const { db, events } = parts;
    try {
      await parts.locked(async () => {
        if ('pruneAt' in request) return db.transaction(() => prune(db, location.retention, request.pruneAt));
        db.transaction(() => {
          purge(db, request.purge);
          events.append({ type: 'review' });
        });
        // Freed pages and the write-ahead log still hold the bytes.
        db.run('VACUUM');
        db.get('PRAGMA wal_checkpoint(TRUNCATE)');
      });
      const { activityDays } = location.retention;
      if ('pruneAt' in request && activityDays > 0)
        activity.forgetReadsBefore(request.pruneAt - activityDays * DAY_MS);
      return undefined;
    } finally {
      activity.close();
      await parts.close();
    }
  },
};
