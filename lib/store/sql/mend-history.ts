import { inflateRawSync } from 'node:zlib';
import type { Database } from 'better-sqlite3';
import { foldName, isNotePath } from '../../markdown/paths';
import { hashOf } from '../vault/content';
import { type StrayContent, strayContents } from './stray-contents';

function matchesHash({ hash, deflated }: StrayContent): boolean {
  try {
    return hashOf(inflateRawSync(deflated)) === hash;
  } catch {
    return false;
  }
}

/** The hashes of stored contents that fail their checksum. */
export function spoiledContents(db: Database): string[] {
  const spoiled = [];
  for (const row of db.prepare('SELECT hash, deflated FROM contents').iterate()) {
    const content = row as StrayContent;
    if (!matchesHash(content)) spoiled.push(content.hash);
  }
  return spoiled;
}

export function dropContents(db: Database, hashes: readonly string[]): void {
  db.prepare('DELETE FROM contents WHERE hash IN (SELECT value FROM json_each(?))').run(
    JSON.stringify(hashes),
  );
}

/**
 * Contents that are referenced but missing. Only these are recovered, since freed pages also hold pruned
 * versions.
 */
const LACKING_CONTENTS = `
  SELECT hash FROM revisions UNION SELECT before_hash FROM revisions UNION SELECT hash FROM files
  UNION SELECT hash FROM proposals UNION SELECT base_hash FROM proposals EXCEPT SELECT hash FROM contents`;

function recoverContents(db: Database, damagedFile: string): void {
  const lacking = new Set(db.prepare(LACKING_CONTENTS).pluck().all() as string[]);
  const pageSize = db.pragma('page_size', { simple: true }) as number;
  const insert = db.prepare('INSERT OR IGNORE INTO contents VALUES (:hash, :deflated)');
  for (const content of strayContents(damagedFile, pageSize, lacking))
    if (matchesHash(content)) insert.run(content);
}

const CHANGES_OF_REVISIONS = `
  INSERT OR IGNORE INTO changes (id, at, actor_kind, actor_id, actor_name, reason)
  SELECT change_id, coalesce(min(f.updated), unixepoch() * 1000), 'system', 'tephra', 'unknown', 'Its record was damaged'
  FROM revisions LEFT JOIN files f ON f.id = file_id WHERE change_id NOT IN (SELECT id FROM changes) GROUP BY change_id`;

/** Recreates lost `files` rows from each file's last revision. */
const FILES_OF_REVISIONS = `
  INSERT OR IGNORE INTO files (id, path, path_key, kind, version, hash, size, stamp, created, updated, deleted)
  SELECT file_id, path, fold_name(path), kind_of(path), version, content,
    coalesce((SELECT inflated_size(deflated) FROM contents WHERE hash = content), 0), '',
    (SELECT min(at) FROM revisions JOIN changes ON id = change_id WHERE file_id = last.file_id), at, action = 'delete'
  FROM (SELECT file_id, max(version) AS version, path, action, coalesce(hash, before_hash, '') AS content, at
    FROM revisions JOIN changes ON id = change_id WHERE file_id NOT IN (SELECT id FROM files) GROUP BY file_id) last
  ORDER BY at DESC`;

const UNREVISED = 'NOT EXISTS (SELECT 1 FROM revisions WHERE file_id = f.id AND version = f.version)';

/** Recreates a lost last revision from the file's row, so that a deleted file stays in the trash. */
const REVISIONS_OF_FILES = `
  INSERT INTO revisions (file_id, version, change_id, action, path, hash, before_path, before_hash)
  SELECT id, version, (SELECT coalesce(max(id), 0) FROM changes) + id, iif(deleted, 'delete', 'create'), path,
    iif(deleted, NULL, hash), iif(deleted, path, NULL), iif(deleted, hash, NULL) FROM files f WHERE ${UNREVISED}`;

const COUNTS = `
  UPDATE status SET (file_count, note_count, file_bytes) =
    (SELECT count(*), count(*) FILTER (WHERE kind = 'note'), coalesce(sum(size), 0) FROM files WHERE deleted = 0)`;

/**
 * Repairs salvaged history. `files`, `revisions` and `changes` overlap, so lost rows are rebuilt from the
 * others.
 */
export function mendHistory(db: Database, damaged: Set<string>, damagedFile: string): void {
  const spoiled = spoiledContents(db);
  if (spoiled.length > 0) damaged.add('contents');
  dropContents(db, spoiled);
  if (damaged.has('contents')) recoverContents(db, damagedFile);

  db.function('fold_name', (path) => foldName(String(path)));
  db.function('kind_of', (path) => (isNotePath(String(path)) ? 'note' : 'attachment'));
  db.function('inflated_size', (deflated) => BigInt(inflateRawSync(deflated as Buffer).length));
  db.exec(CHANGES_OF_REVISIONS);
  db.exec(FILES_OF_REVISIONS);
  if (damaged.has('revisions')) db.exec(REVISIONS_OF_FILES).exec(CHANGES_OF_REVISIONS);
  for (const table of ['revisions', 'version_labels', 'prompt_uses'])
    db.exec(`DELETE FROM ${table} WHERE file_id NOT IN (SELECT id FROM files)`);
  // Drop pending proposals whose text is lost: accepting one would write the wrong content.
  db.exec(`DELETE FROM proposals WHERE status = 'pending' AND hash IS NOT NULL
    AND hash NOT IN (SELECT hash FROM contents)`);
  db.exec(COUNTS);
}
