/** What undoing a change takes, and changes that wait for their owner. */
export default `
ALTER TABLE changes ADD COLUMN run_id TEXT;
ALTER TABLE changes ADD COLUMN call_id INTEGER;
ALTER TABLE changes ADD COLUMN is_undo INTEGER NOT NULL DEFAULT 0;
ALTER TABLE changes ADD COLUMN destroyed INTEGER NOT NULL DEFAULT 0; -- files deleted or mostly emptied
ALTER TABLE changes ADD COLUMN folders TEXT;                         -- JSON: folders made, moved and removed
CREATE INDEX changes_by_run ON changes (run_id) WHERE run_id IS NOT NULL;

-- The file before this revision; NULL where it did not exist.
ALTER TABLE revisions ADD COLUMN before_path TEXT;
ALTER TABLE revisions ADD COLUMN before_hash TEXT;
-- A folded autosave is not listed. Every autosave holds the time of the first in its group.
ALTER TABLE revisions ADD COLUMN folded INTEGER NOT NULL DEFAULT 0;
ALTER TABLE revisions ADD COLUMN since INTEGER;
ALTER TABLE revisions ADD COLUMN undone_by INTEGER;
CREATE INDEX revisions_by_change ON revisions (change_id);
CREATE INDEX files_in_trash ON files (updated, id) WHERE deleted = 1;

CREATE TABLE proposals (
  position INTEGER PRIMARY KEY,
  id TEXT NOT NULL UNIQUE,
  at INTEGER NOT NULL,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  run_id TEXT,
  call_id INTEGER,
  reason TEXT,
  held_by TEXT NOT NULL,
  kind TEXT NOT NULL,
  path TEXT NOT NULL,
  new_path TEXT,
  file_id INTEGER,
  base_hash TEXT,
  hash TEXT,
  status TEXT NOT NULL DEFAULT 'pending',
  decided INTEGER,
  comment TEXT,
  edited INTEGER NOT NULL DEFAULT 0,
  version INTEGER
) STRICT;
CREATE INDEX proposals_by_status ON proposals (status, position);
`;
