import { nameOf } from '../../markdown/paths';
import type { Query } from '../../markdown/search/query';
import { createSnippetMaker } from '../../markdown/search/snippet';
import type { Keyed, Slice, SortKey } from '../contract/common-types';
import type { SearchHit } from '../contract/index-types';
import type { Database } from '../sql/database';
import type { Pace } from './pace';
import { rankStrict } from './rank-strict';
import { type Ranking, rankWords } from './rank-words';
import { SearchRows } from './search-rows';

/** How many places a page's first note may have dropped in the ranking and still be found. */
const MOST_DRIFT = 1000;

/**
 * Finds where the next page starts. Any change to the vault shifts the scores, so a cursor holds the ids of the
 * next note and the last one returned. The next note is tried first, since the caller may have edited the last
 * one. If neither is found, the cursor's numeric position is used.
 */
function resume(
  rank: (count: number) => Ranking,
  after: SortKey,
  limit: number,
): Ranking & { offset: number } {
  const [written, nextId, lastId] = after;
  const position = Math.min(2 ** 31, Math.max(0, Math.trunc(Number(written)) || 0));
  const placeOf = ({ notes }: Ranking, id: unknown): number => notes.findIndex((note) => note.id === id);
  let ranking = rank(position + limit);
  const place = placeOf(ranking, nextId);
  if ((place === -1 || place > position) && ranking.notes.length === position + limit)
    ranking = rank(position + MOST_DRIFT + limit);
  const [next, last] = [placeOf(ranking, nextId), placeOf(ranking, lastId)];
  const offset = next !== -1 ? next : last !== -1 ? last + 1 : position;
  return { ...(offset > position + MOST_DRIFT ? rank(offset + limit) : ranking), offset };
}

/** One page of results. `query` is plain words, or a parsed query with operators. */
export function findNotes(
  db: Database,
  query: string | Query,
  { scope, excluded, after, limit, probesEnd }: Slice,
  pace: Pace,
): Keyed<SearchHit>[] {
  const rows = new SearchRows(db, { scope, excluded }, pace.largestNote);
  const rank = (count: number): Ranking =>
    typeof query === 'string' ? rankWords(rows, query, count) : rankStrict(rows, query, count, pace);
  const { notes, sought, offset } = after ? resume(rank, after, limit) : { ...rank(limit), offset: 0 };

  const snippetOf = createSnippetMaker(sought);
  return notes.slice(offset, offset + limit).map(({ id, path, tier, relevance }, index) => {
    const note = rows.note(id);
    const text = probesEnd && index === limit - 1 ? '' : rows.text(note);
    const position = offset + index + 1;
    // BM25 uses word counts from the whole vault, so its value would leak information to a folder-limited
    // caller.
    const fraction = scope.length > 0 ? 1 / (position + 1) : relevance / (relevance + 10);
    const row = {
      path,
      title: note?.title ?? nameOf(path),
      ...pace.run(() => snippetOf(text, note?.bodyOffset ?? 0)),
      score: Math.round((tier + fraction) * 1e4) / 1e4,
    };
    return { row, key: [position, notes[position]?.id ?? 0, id] };
  });
}
