/** What agents did. Apart from the vault's database, so that noting a read waits for no write and no fsync. */
export default `
CREATE TABLE runs (
  id TEXT PRIMARY KEY,
  actor_kind TEXT NOT NULL,
  actor_id TEXT NOT NULL,
  actor_name TEXT NOT NULL,
  started INTEGER NOT NULL,
  ended INTEGER NOT NULL,
  call_count INTEGER NOT NULL DEFAULT 0,
  error_count INTEGER NOT NULL DEFAULT 0,
  undoes TEXT -- JSON, for a run that is an undo
) STRICT;
CREATE INDEX runs_by_actor ON runs (actor_id, started);

CREATE TABLE calls (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  run_id TEXT NOT NULL,
  at INTEGER NOT NULL,
  tool TEXT NOT NULL,
  path TEXT,
  may_change INTEGER NOT NULL,
  outcome TEXT NOT NULL,
  error TEXT,
  repeats INTEGER NOT NULL DEFAULT 0,
  detail TEXT NOT NULL -- JSON
) STRICT;
CREATE INDEX calls_by_run ON calls (run_id);

-- The notes that a run named or read, by folded path without ".md".
CREATE TABLE run_notes (run_id TEXT NOT NULL, key TEXT NOT NULL, PRIMARY KEY (run_id, key)) STRICT, WITHOUT ROWID;
`;
