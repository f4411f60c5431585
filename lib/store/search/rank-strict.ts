import type { Term } from '../../markdown/search/find-terms';
import { createMatcher, tagKeyOf, type SearchedNote } from '../../markdown/search/match-note';
import { TASK_SIGN } from '../../markdown/search/note-parts';
import { childrenOf, isTextScope, soughtParts, type Query } from '../../markdown/search/query';
import type { Sought } from '../../markdown/search/snippet';
import { anyOf, inContent, phrase, requiredWords } from './expression';
import { namesOf } from './names';
import type { Pace } from './pace';
import { TIERS, type Ranked, type Ranking } from './rank-words';
import type { Candidate, SearchRows } from './search-rows';

/** Ranks a query with operators: the index proposes candidates, best first, and the matcher decides. */
export function rankStrict(rows: SearchRows, query: Query, count: number, pace: Pace): Ranking {
  const matches = createMatcher(query);
  const required = requiredWords(query);
  const known = new Map<string, Set<number>>();
  const hasMatch = (id: number, match: string): boolean => {
    if (match === required) return true;
    if (!known.has(match)) known.set(match, rows.idsMatching(match));
    return known.get(match)?.has(id) ?? false;
  };

  const notes: Ranked[] = [];
  for (const batch of inBatches(candidatesFor(rows, query, count), pace.batchSize)) {
    const searched = batch.map((candidate) => searchedNote(rows, candidate, hasMatch));
    // Load the data first: the timeout can interrupt `run` at any point, and must not interrupt SQLite.
    if (pace.isTimed) for (const note of searched) preload(note, query);
    const passed = pace.run(() => searched.map(matches));
    notes.push(
      ...batch
        .filter((_, index) => passed[index])
        .map((candidate) => ({ ...candidate, tier: TIERS.allWords })),
    );
    if (notes.length >= count) break;
  }

  return { notes: notes.slice(0, count), sought: soughtBy(query) };
}

function soughtBy(query: Query): Sought {
  const parts = soughtParts(query, (scope) => scope !== 'file' && scope !== 'path');
  const terms = termsAmong(parts);
  const patterns = parts.flatMap((part) =>
    part.type === 'regex' ? new RegExp(part.source, `${part.flags}g`) : [],
  );
  if (terms.length === 0 && patterns.length === 0) patterns.push(...taskBoxes(query));
  return { terms, patterns, bodyOnly: soughtParts(query, isTextScope).length === 0 };
}

/** A search for any task has no words to highlight, so the snippet highlights the checkbox. */
function taskBoxes(query: Query): RegExp[] {
  if (query.type !== 'scope') return 'parts' in query ? query.parts.flatMap(taskBoxes) : [];
  const status = new Map([
    ['task', '.'],
    ['task-todo', ' '],
    ['task-done', '\\S'],
  ]).get(query.scope);
  return status ? [new RegExp(`(?<=[-*+.)] )\\[${status}\\](?=\\s)`, 'g')] : [];
}

function* candidatesFor(rows: SearchRows, query: Query, count: number): Generator<Candidate> {
  const required = requiredWords(query);
  if (required) {
    // Most candidates pass, so the best few are usually all that has to be fetched.
    const best = rows.ranked(required, 4 * count);
    yield* best;
    if (best.length === 4 * count) yield* rows.ranked(required).slice(best.length);
    return;
  }
  const terms = termsAmong(soughtParts(query, isTextScope));
  const tag = requiredTag(query);
  const ranked = terms.length > 0 && !tag ? rows.ranked(anyOf(terms.map(phrase))) : [];
  yield* ranked;
  const seen = new Set(ranked.map(({ id }) => id));
  for (const candidate of rows.newestFirst({ tag, attachments: asksForExtension(query) })) {
    if (!seen.has(candidate.id)) yield candidate;
  }
}

function termsAmong(parts: Query[]): Term[] {
  return parts.flatMap((part) => (part.type === 'text' && part.term.words.length > 0 ? part.term : []));
}

function requiredTag(query: Query): string | undefined {
  if (query.type === 'and') return query.parts.map(requiredTag).find(Boolean);
  const tag = query.type === 'scope' && query.scope === 'tag' ? query.query : undefined;
  return tag?.type === 'text' && !tag.term.prefix ? tagKeyOf(tag) : undefined;
}

/** Attachments are results only for a query such as `file:.pdf`. */
function asksForExtension(query: Query): boolean {
  if (query.type !== 'scope') return query.type !== 'not' && childrenOf(query).some(asksForExtension);
  const parts = query.scope === 'file' || query.scope === 'path' ? soughtParts(query.query, () => true) : [];
  return parts.some((part) =>
    /\.\(?[a-z]/i.test(part.type === 'regex' ? part.source : part.type === 'text' ? part.text : ''),
  );
}

function searchedNote(
  rows: SearchRows,
  { id, path }: Candidate,
  hasMatch: (id: number, match: string) => boolean,
): SearchedNote {
  const row = once(() => rows.note(id));
  return {
    path,
    names: once(() =>
      namesOf(path, row()?.title ?? '', JSON.parse(row()?.aliases ?? '[]') as string[]).join('\n'),
    ),
    tags: once(() => rows.tags(id)),
    metadata: once(() => rows.metadata(id)),
    body: once(() => rows.text(row()).slice(row()?.bodyOffset)),
    has: (term, where) => hasMatch(id, where === 'content' ? inContent(phrase(term)) : phrase(term)),
  };
}

/** Reads all that the matcher could ask of a note for this query. */
function preload(note: SearchedNote, query: Query): void {
  if (query.type === 'scope' && !isTextScope(query.scope)) {
    if (query.scope === 'tag') note.tags();
  } else if (query.type === 'property') {
    note.metadata();
  } else if (query.type === 'text' || query.type === 'regex') {
    for (const read of [note.body, note.metadata, note.names]) read();
    for (const term of [TASK_SIGN, ...termsAmong([query])])
      for (const where of ['anywhere', 'content'] as const) note.has(term, where);
  } else {
    for (const child of childrenOf(query)) preload(note, child);
  }
}

function once<T>(make: () => T): () => T {
  let made: [T] | undefined;
  return () => (made ??= [make()])[0];
}

function* inBatches<T>(items: Iterable<T>, size: number): Generator<T[]> {
  let batch: T[] = [];
  for (const item of items) {
    if (batch.push(item) < size) continue;
    yield batch;
    batch = [];
  }
  yield batch;
}
