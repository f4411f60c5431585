/** Names that pin a version of a note, such as a prompt's `production`, and how often each was served. */
export default `
CREATE TABLE version_labels (
  file_id INTEGER NOT NULL REFERENCES files,
  label TEXT NOT NULL,
  version INTEGER NOT NULL,
  PRIMARY KEY (file_id, label)
) STRICT, WITHOUT ROWID;

CREATE TABLE prompt_uses (
  file_id INTEGER NOT NULL REFERENCES files,
  version INTEGER NOT NULL,
  count INTEGER NOT NULL,
  last_used INTEGER NOT NULL,
  PRIMARY KEY (file_id, version)
) STRICT, WITHOUT ROWID;
`;
