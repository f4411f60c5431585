import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';
import { slugOf } from '../../markdown/resolve-link';
import { completionsOf, parsePlainQuery } from '../../markdown/search/plain-query';
import type { Sought } from '../../markdown/search/snippet';
import { allOf, anyOf, near, phrase } from './expression';
import type { Candidate, SearchRows } from './search-rows';

/** Kinds of match. A higher tier always ranks first, and is the integer part of the score. */
export const TIERS = { named: 4, allWords: 3, unfinishedWord: 2, someWords: 1 } as const;

export interface Ranked extends Candidate {
  tier: number;
}

export interface Ranking {
  /** The first `count` results, best first. */
  notes: Ranked[];
  sought: Sought;
}

/** Ranks a query without operators. A lower tier is searched only if the higher ones leave room. */
export function rankWords(rows: SearchRows, text: string, count: number): Ranking {
  const { all, telling, unfinished, isQuestion } = parsePlainQuery(text);
  const found = new Map<number, Ranked>();
  const terms = [...telling, ...all.filter(({ words }) => words.length > 1)];
  const hasRoom = (): boolean => found.size < count;
  const add = (tier: number, candidates: Candidate[]): void => {
    for (const candidate of candidates)
      if (!found.has(candidate.id)) found.set(candidate.id, { ...candidate, tier });
  };
  // Fetch `found.size` extra rows, since a tier may repeat notes that were already found.
  const ranked = (match: string): Candidate[] => (hasRoom() ? rows.ranked(match, count + found.size) : []);
  const result = (): Ranking => ({ notes: [...found.values()].slice(0, count), sought: { terms } });

  add(TIERS.named, namedExactly(rows, text));
  if (all.length === 0) return result();
  // For a question, require the words to be close together. Otherwise long notes would match by chance.
  add(TIERS.allWords, ranked(isQuestion ? near(all) : allOf(all.map(phrase))));
  if (!hasRoom()) return result();

  const isFragment = unfinished !== undefined && !rows.hasAny(phrase(unfinished));
  const endings = unfinished
    ? [{ ...unfinished, prefix: true }, ...(isFragment ? completionsOf(unfinished) : [])]
    : [];
  const finished = all.map(phrase).filter((term) => !unfinished || term !== phrase(unfinished));
  const before = found.size;
  // Prefix expansion is the costliest step, so skip it if no note has all the other words.
  if (unfinished && !isQuestion && (finished.length === 0 || rows.hasAny(allOf(finished)))) {
    add(TIERS.unfinishedWord, ranked(allOf([...finished, anyOf(endings.map(phrase))])));
  }
  if (isFragment || found.size > before) terms.push(...endings);

  const someWords = [...telling, ...(isFragment ? endings : [])].map(phrase);
  const isOneTerm = all.length === 1 && anyOf(telling.map(phrase)) === anyOf(all.map(phrase));
  if (!isOneTerm) add(TIERS.someWords, ranked(anyOf(someWords)));
  return result();
}

/** Notes named by the query. An exact title ranks first, then a file name, then an alias or a looser spelling. */
function namedExactly(rows: SearchRows, text: string): Candidate[] {
  const name = foldName(withoutNoteExtension(text.trim()));
  return rows
    .named(slugOf(name))
    .map(({ id, path, title }) => {
      const isFileName = foldName(withoutNoteExtension(nameOf(path))) === name;
      return { id, path, relevance: 1 + 2 * Number(foldName(title) === name) + Number(isFileName) };
    })
    .sort((a, b) => b.relevance - a.relevance);
}
