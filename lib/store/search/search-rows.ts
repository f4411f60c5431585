import type { Slice } from '../contract/common-types';
import { Catalog } from '../sql/catalog';
import type { Database } from '../sql/database';
import { SqliteHistory } from '../sql/history';
import { below, exclusionParameters, inScope, NOT_EXCLUDED, scopeParameter } from '../sql/scope';
import { TooSlowHere } from './pace';

export interface Candidate {
  id: number;
  path: string;
  /** BM25, higher for better; 0 where no word was sought. */
  relevance: number;
}

export interface NoteRow {
  title: string;
  version: number;
  hash: string;
  size: number;
  bodyOffset: number;
  aliases: string;
}

const DAY_MS = 86_400_000;
const CHUNK_ROWS = 2000;
const KEPT_TEXTS = 30;
const VISIBLE = `${inScope('f.path_key')} AND ${NOT_EXCLUDED}`;

/** A word in a note's names counts three times. A note changed today gets a 1% boost, and a month-old one 0.5%. */
const RELEVANCE = `-bm25(note_search, 3, 1, 1) * (1 + 0.01 / (1 + max(0, :today - f.updated) / ${30 * DAY_MS}.0))`;

/** The SQL queries of one search. Results are limited to the caller's folders and omit excluded files. */
export class SearchRows {
  private readonly visible: Record<string, string | null>;
  private readonly history: SqliteHistory;
  /** Caches the texts read for matching, since the snippets need them again. */
  private readonly texts = new Map<string, string>();

  constructor(
    private readonly db: Database,
    { scope, excluded }: Pick<Slice, 'scope' | 'excluded'>,
    private readonly largestNote: number,
  ) {
    this.visible = { scope: scopeParameter(scope), ...exclusionParameters(excluded) };
    this.history = new SqliteHistory(db, new Catalog(db));
  }

  /** Best first. */
  ranked(match: string, limit = -1): Candidate[] {
    // Counting from the day's end keeps the order the same from one page to the next.
    const today = Math.ceil(Date.now() / DAY_MS) * DAY_MS;
    return this.db.all<Candidate>(
      `SELECT f.id, f.path, ${RELEVANCE} AS relevance FROM note_search CROSS JOIN files f ON f.id = note_search.rowid
       WHERE note_search MATCH :match AND ${VISIBLE} ORDER BY relevance DESC, f.path LIMIT :limit`,
      { match, today, ...this.visible, limit },
    );
  }

  /** In order of path, starting at `from`. */
  byPath(match: string, from: string): Omit<Candidate, 'relevance'>[] {
    return this.db.all(
      `SELECT f.id, f.path FROM note_search CROSS JOIN files f ON f.id = note_search.rowid
       WHERE note_search MATCH :match AND f.path >= :from AND ${VISIBLE} ORDER BY f.path`,
      { match, from, ...this.visible },
    );
  }

  hasAny(match: string): boolean {
    const sql = `SELECT 1 FROM note_search CROSS JOIN files f ON f.id = note_search.rowid
                 WHERE note_search MATCH :match AND ${VISIBLE} LIMIT 1`;
    return this.db.get(sql, { match, ...this.visible }) !== undefined;
  }

  /** Ignores the scope, so use it only to test candidates that are already within it. */
  idsMatching(match: string): Set<number> {
    const sql = 'SELECT json_group_array(rowid) AS ids FROM note_search WHERE note_search MATCH ?';
    return new Set(JSON.parse(this.db.get<{ ids: string }>(sql, match)?.ids ?? '[]') as number[]);
  }

  /** The notes whose file name, title or an alias has this slug. */
  named(slug: string): (Omit<Candidate, 'relevance'> & { title: string })[] {
    return this.db.all(
      `SELECT f.id, f.path, n.title FROM file_keys k JOIN files f ON f.id = k.file_id JOIN notes n ON n.file_id = f.id
       WHERE k.key = :slug AND ${VISIBLE} ORDER BY f.updated DESC, f.path`,
      { slug, ...this.visible },
    );
  }

  /** Every file, or those with a tag, last changed first. */
  *newestFirst(filter: { tag?: string; attachments: boolean }): Generator<Candidate> {
    const tagged = `f.id IN (SELECT file_id FROM tags WHERE tag_key = :tag OR ${below('tag_key', ':tag')}) AND`;
    const sql = `SELECT f.id, f.path, f.updated, 0 AS relevance FROM files f
      WHERE ${filter.tag ? tagged : ''} f.deleted = 0 AND (f.updated, f.path) < (:updated, :path)
        AND (:attachments OR f.kind = 'note') AND ${VISIBLE}
      ORDER BY f.updated DESC, f.path DESC LIMIT :limit`;
    const fixed = { ...this.visible, tag: filter.tag ?? null, attachments: Number(filter.attachments) };
    let last: { updated: number; path: string } | undefined = { updated: Number.MAX_SAFE_INTEGER, path: '' };
    for (let limit = 50; last; limit = Math.min(CHUNK_ROWS, limit * 8)) {
      const { updated, path } = last;
      const rows: (Candidate & { updated: number })[] = this.db.all(sql, { ...fixed, updated, path, limit });
      yield* rows;
      last = rows[limit - 1];
    }
  }

  /** `undefined` for an attachment. */
  note(id: number): NoteRow | undefined {
    return this.db.get<NoteRow>(
      `SELECT title, aliases, version, hash, size, body_offset AS bodyOffset
       FROM notes JOIN note_details USING (file_id) JOIN files ON id = file_id WHERE file_id = ?`,
      id,
    );
  }

  metadata(id: number): Record<string, unknown> {
    const row = this.db.get<{ metadata: string }>('SELECT metadata FROM note_details WHERE file_id = ?', id);
    return JSON.parse(row?.metadata ?? '{}') as Record<string, unknown>;
  }

  tags(id: number): string[] {
    return this.db.all<{ tag: string }>('SELECT tag FROM tags WHERE file_id = ?', id).map(({ tag }) => tag);
  }

  /** The text of the version that was indexed. Empty for a note over the size limit. */
  text(note: NoteRow | undefined): string {
    if (!note) return '';
    if (note.size > this.largestNote) throw new TooSlowHere();
    const text = this.texts.get(note.hash) ?? this.history.textOf(note.hash);
    if (this.texts.size < KEPT_TEXTS) this.texts.set(note.hash, text);
    return text;
  }
}
