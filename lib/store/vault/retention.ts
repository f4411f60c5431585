import type { WorkerTask } from '../../workers/pool';
import { ActivityLog } from '../activity/activity-log';
import type { VersionRange } from '../contract/vault-store';
import type { Database } from '../sql/database';
import { VaultHandles } from './handles';
import type { VaultLocation } from './location';

const DAY_MS = 86_400_000;

/** A revision may be pruned unless it is the current version or has a label. */
const IS_PRUNABLE = `NOT EXISTS (SELECT 1 FROM files f WHERE f.id = r.file_id AND f.version = r.version AND NOT f.deleted)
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

/** Until its segments are merged, the full-text index keeps the words of deleted rows. */
function compactSearch(db: Database): void {
  db.run("INSERT INTO note_search (note_search) VALUES ('optimize')");
}

function prune({ db, location, limits, status }: VaultHandles, now: number): void {
  const { historyDays } = location.retention;
  const expiry = historyDays > 0 ? now - historyDays * DAY_MS : 0;
  const revisions = db.run(
    `DELETE FROM revisions AS r WHERE (folded OR :expiry > 0) AND ${ENDED} < max(:expiry, folded * :yesterday) AND ${IS_PRUNABLE}`,
    { expiry, yesterday: now - DAY_MS },
  );
  const proposals = db.run("DELETE FROM proposals WHERE status != 'pending' AND decided < ?", expiry);
  if (revisions.changes + proposals.changes === 0) return;
  dropUnusedContents(db);
  // Compacting rewrites the whole search index, so do it only when the vault is over half full.
  if (status.usage().bytes > limits.vaultBytes / 2) compactSearch(db);
}

const ALL_VERSIONS = { after: 0, through: Number.MAX_SAFE_INTEGER };

function purge(db: Database, fileId: number, versions: VersionRange = ALL_VERSIONS): void {
  const range = { fileId, ...versions };
  const inRange = 'file_id = :fileId AND version > :after AND version <= :through';
  // Keep proposals made after this time: they concern the file that replaced the deleted one.
  const succeeded = `(SELECT min(c.at) FROM revisions r JOIN changes c ON c.id = change_id
    WHERE r.file_id = :fileId AND r.version > :through)`;
  db.run(
    `DELETE FROM proposals WHERE coalesce(at < ${succeeded}, true) AND (file_id = :fileId
       OR (file_id IS NULL AND path IN (SELECT path FROM revisions WHERE ${inRange})))`,
    range,
  );
  const isEarlier = `${inRange} AND version NOT IN (SELECT version FROM files WHERE id = :fileId AND NOT deleted)`;
  db.run(`DELETE FROM version_labels WHERE ${isEarlier}`, range);
  db.run(`DELETE FROM revisions WHERE ${isEarlier}`, range);
  db.run(`UPDATE revisions SET before_hash = '' WHERE ${inRange} AND before_hash != hash`, range);
  db.run("UPDATE files SET hash = '' WHERE id = :fileId AND deleted AND version <= :through", range);
  dropUnusedContents(db);
  compactSearch(db);
}

export type RetentionRequest = { purge: number; versions?: VersionRange } | { pruneAt: number };

/** Drops what is past its retention, or one file's history. */
export const retentionTask: WorkerTask<RetentionRequest & { location: VaultLocation }, undefined> = {
  name: 'retention',
  lane: 'bulk',
  async run({ location, ...request }) {
    const [handles, activity] = [new VaultHandles(location), new ActivityLog(location.stateDir)];
    const { db, events } = handles;
    try {
      await handles.locked(async () => {
        if ('pruneAt' in request) return db.transaction(() => prune(handles, request.pruneAt));
        db.transaction(() => {
          purge(db, request.purge, request.versions);
          events.append({ type: 'review' });
        });
        // Freed pages and the write-ahead log still hold the bytes.
        db.run('VACUUM');
        db.get('PRAGMA wal_checkpoint(TRUNCATE)');
      });
      const { activityDays } = location.retention;
      if ('pruneAt' in request && activityDays > 0)
        await activity.forgetReadsBefore(request.pruneAt - activityDays * DAY_MS);
      return undefined;
    } finally {
      await activity.close();
      await handles.close();
    }
  },
};
