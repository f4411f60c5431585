/** What is derived from the files, and only for those that exist. */
export default `
CREATE TABLE notes (
  file_id INTEGER PRIMARY KEY,
  title TEXT NOT NULL,
  aliases TEXT NOT NULL -- JSON
) STRICT;
CREATE INDEX notes_by_title ON notes (title COLLATE NOCASE);

-- Apart from notes, so that lists read narrow rows. JSON throughout.
CREATE TABLE note_details (
  file_id INTEGER PRIMARY KEY,
  body_offset INTEGER NOT NULL,
  metadata TEXT NOT NULL,
  tags TEXT NOT NULL,
  warnings TEXT NOT NULL
) STRICT;

CREATE TABLE tags (
  tag_key TEXT NOT NULL,
  file_id INTEGER NOT NULL,
  tag TEXT NOT NULL,
  PRIMARY KEY (tag_key, file_id)
) STRICT, WITHOUT ROWID;
CREATE INDEX tags_by_file ON tags (file_id);

-- A link can resolve to a file only when the two share a key.
CREATE TABLE file_keys (key TEXT NOT NULL, file_id INTEGER NOT NULL, PRIMARY KEY (key, file_id)) STRICT, WITHOUT ROWID;
CREATE INDEX file_keys_by_file ON file_keys (file_id);

-- One row for each distinct target that a note names, with the place of its first use.
CREATE TABLE links (
  id INTEGER PRIMARY KEY,
  source_id INTEGER NOT NULL,
  text TEXT NOT NULL,
  from_offset INTEGER NOT NULL,
  to_offset INTEGER NOT NULL,
  key TEXT NOT NULL,
  second_key TEXT,
  target_id INTEGER -- NULL while unresolved
) STRICT;
CREATE INDEX links_by_source ON links (source_id);
CREATE INDEX links_by_target ON links (target_id, source_id);
CREATE INDEX links_by_key ON links (key);
CREATE INDEX links_by_second_key ON links (second_key) WHERE second_key IS NOT NULL;

CREATE TABLE skipped_files (path TEXT PRIMARY KEY, reason TEXT NOT NULL) STRICT, WITHOUT ROWID;
`;
