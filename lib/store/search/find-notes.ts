import { nameOf } from '../../markdown/paths';
import type { Query } from '../../markdown/search/query';
import { createSnippetMaker } from '../../markdown/search/snippet';
import type { Database } from '../sql/database';
import type { Keyed, SearchHit, Slice } from '../types';
import type { Pace } from './pace';
import { rankStrict } from './rank-strict';
import { rankWords } from './rank-words';
import { SearchRows } from './search-rows';

/** One page of results. `query` is plain words, or a parsed query with operators. */
export function findNotes(
  db: Database,
  query: string | Query,
  { scope, after, limit }: Slice,
  pace: Pace,
): Keyed<SearchHit>[] {
  const rows = new SearchRows(db, scope, pace.largestNote);
  const offset = Math.min(2 ** 31, Math.max(0, Math.trunc(Number(after?.[0])) || 0));
  const { notes, sought } =
    typeof query === 'string'
      ? rankWords(rows, query, offset + limit)
      : rankStrict(rows, query, offset + limit, pace);

  const snippetOf = createSnippetMaker(sought);
  return notes.slice(offset).map(({ id, path, tier, relevance }, index) => {
    const note = rows.note(id);
    const text = rows.text(note);
    const position = offset + index + 1;
    // BM25 counts words across the vault, so its value would tell a caller of folders that it cannot see.
    const fraction = scope.length > 0 ? 1 / (position + 1) : relevance / (relevance + 10);
    const row = {
      path,
      title: note?.title ?? nameOf(path),
      ...pace.run(() => snippetOf(text, note?.bodyOffset ?? 0)),
      score: Math.round((tier + fraction) * 1e4) / 1e4,
    };
    return { row, key: [position] };
  });
}
