/** What cannot be rebuilt from the folder. Times are milliseconds since 1970. */
export default `
CREATE TABLE files (
  id INTEGER PRIMARY KEY,
  path TEXT NOT NULL,     -- as spelled on disk
  path_key TEXT NOT NULL, -- with case and normal form folded
  kind TEXT NOT NULL,
  version INTEGER NOT NULL,
  hash TEXT NOT NULL,     -- SHA-256
  size INTEGER NOT NULL,
  stamp TEXT NOT NULL,    -- from stat, to skip unchanged files
  created INTEGER NOT NULL,
  updated INTEGER NOT NULL,
  deleted INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE UNIQUE INDEX files_by_path ON files (path) WHERE deleted = 0;
CREATE INDEX files_by_key ON files (path_key, path);
CREATE INDEX files_by_update ON files (updated, path) WHERE deleted = 0;

CREATE TABLE folders (path TEXT PRIMARY KEY, path_key TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX folders_by_key ON folders (path_key);

-- The last version seen at a path that a file has left, so that no number is used there twice.
CREATE TABLE vacated_paths (path_key TEXT PRIMARY KEY, version INTEGER NOT NULL) STRICT, WITHOUT ROWID;

CREATE TABLE contents (hash TEXT NOT NULL UNIQUE, deflated BLOB NOT NULL) STRICT;

-- One act by one actor, which may touch many files.
CREATE TABLE changes (
  id INTEGER PRIMARY KEY,
  at INTEGER NOT NULL,
  actor_kind TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  reason TEXT
) STRICT;

CREATE TABLE revisions (
  file_id INTEGER NOT NULL REFERENCES files,
  version INTEGER NOT NULL,
  change_id INTEGER NOT NULL REFERENCES changes,
  action TEXT NOT NULL,
  path TEXT NOT NULL,
  hash TEXT, -- NULL for a deletion
  PRIMARY KEY (file_id, version)
) STRICT, WITHOUT ROWID;

-- Holds a row only while a change to several files is under way.
CREATE TABLE journal (steps TEXT NOT NULL) STRICT;

CREATE TABLE events (id INTEGER PRIMARY KEY, event TEXT NOT NULL) STRICT;

CREATE TABLE status (
  file_count INTEGER NOT NULL DEFAULT 0,
  note_count INTEGER NOT NULL DEFAULT 0,
  file_bytes INTEGER NOT NULL DEFAULT 0,
  index_format TEXT,
  last_full_rebuild INTEGER,
  last_incremental_update INTEGER
) STRICT;
INSERT INTO status DEFAULT VALUES;

CREATE TRIGGER count_new_file AFTER INSERT ON files BEGIN
  UPDATE status SET
    file_count = file_count + 1,
    note_count = note_count + (new.kind = 'note'),
    file_bytes = file_bytes + new.size;
END;
CREATE TRIGGER count_changed_file AFTER UPDATE OF size, deleted ON files BEGIN
  UPDATE status SET
    file_count = file_count + old.deleted - new.deleted,
    note_count = note_count + (new.kind = 'note') * (old.deleted - new.deleted),
    file_bytes = file_bytes + new.size * (1 - new.deleted) - old.size * (1 - old.deleted);
END;
`;
