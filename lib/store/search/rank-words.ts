import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';
import { slugOf } from '../../markdown/resolve-link';
import { completionsOf, parsePlainQuery } from '../../markdown/search/plain-query';
import type { Sought } from '../../markdown/search/snippet';
import { allOf, anyOf, near, phrase } from './expression';
import type { Candidate, SearchRows } from './search-rows';

/** A better kind of match always comes first. The number is the whole part of the score. */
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
  // A tier's rows may all be found already, so it takes that many more.
  const ranked = (match: string): Candidate[] => (hasRoom() ? rows.ranked(match, count + found.size) : []);
  const result = (): Ranking => ({ notes: [...found.values()].slice(0, count), sought: { terms } });

  add(TIERS.named, namedExactly(rows, text));
  if (all.length === 0) return result();
  // Only the longest notes hold every word of a question by chance, so there they must be close together.
  add(TIERS.allWords, ranked(isQuestion ? near(all) : allOf(all.map(phrase))));
  if (!hasRoom()) return result();

  const isFragment = unfinished !== undefined && !rows.hasAny(phrase(unfinished));
  const endings = unfinished
    ? [{ ...unfinished, prefix: true }, ...(isFragment ? completionsOf(unfinished) : [])]
    : [];
  const finished = all.map(phrase).filter((term) => !unfinished || term !== phrase(unfinished));
  const before = found.size;
  // Expanding a prefix is the dearest step, and useless if the other words never meet.
  if (unfinished && !isQuestion && (finished.length === 0 || rows.hasAny(allOf(finished)))) {
    add(TIERS.unfinishedWord, ranked(allOf([...finished, anyOf(endings.map(phrase))])));
  }
  if (isFragment || found.size > before) terms.push(...endings);

  const someWords = [...telling, ...(isFragment ? endings : [])].map(phrase);
  const isOneTerm = all.length === 1 && anyOf(telling.map(phrase)) === anyOf(all.map(phrase));
  if (!isOneTerm) add(TIERS.someWords, ranked(anyOf(someWords)));
  return result();
}

/** The very title comes before the file name, and that before an alias or a looser spelling. */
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
