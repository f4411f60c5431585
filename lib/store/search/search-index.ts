import type { ReadNote } from '../content';
import type { Database } from '../sql/database';
import { inScope, scopeParameter } from '../sql/scope';
import type { FileEntry, Keyed, SearchHit, Slice } from '../types';

export class SearchIndex {
  constructor(private readonly db: Database) {}

  put(file: FileEntry, { text, parsed }: ReadNote): void {
    const sql = 'INSERT OR REPLACE INTO note_search (rowid, title, body) VALUES (?, ?, ?)';
    this.db.run(sql, file.id, parsed.title, text);
  }

  remove(file: FileEntry): void {
    this.db.run('DELETE FROM note_search WHERE rowid = ?', file.id);
  }

  async query(query: string, { scope, after, limit }: Slice): Promise<Keyed<SearchHit>[]> {
    const words = query.match(/[\p{L}\p{N}]+/gu) ?? [];
    if (words.length === 0) return [];
    const offset = Number(after?.[0] ?? 0);
    return this.db
      .all<Omit<SearchHit, 'highlights'>>(
        `SELECT f.path, s.title, snippet(note_search, 1, '', '', '…', 24) AS snippet, -bm25(note_search, 3, 1) AS score
         FROM note_search s JOIN files f ON f.id = s.rowid
         WHERE note_search MATCH :match AND ${inScope('f.path_key')}
         ORDER BY lower(s.title) = lower(:query) DESC, score DESC LIMIT :limit OFFSET :offset`,
        {
          match: words.map((word) => `"${word}"`).join(' OR '),
          query,
          scope: scopeParameter(scope),
          limit,
          offset,
        },
      )
      .map((hit, index) => ({ row: { ...hit, highlights: [] }, key: [offset + index + 1] }));
  }
}
