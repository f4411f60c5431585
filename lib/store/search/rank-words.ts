import { foldName, nameOf, withoutNoteExtension } from '../../markdown/paths';
import { slugOf } from '../../markdown/resolve-link';
import type { Term } from '../../markdown/search/find-terms';
import { completionsOf, parsePlainQuery } from '../../markdown/search/plain-query';
import { allOf, anyOf, phrase } from './expression';
import type { Candidate, SearchRows } from './search-rows';

/** A better kind of match always comes first. The number is the whole part of the score. */
export const TIERS = { named: 4, allWords: 3, unfinishedWord: 2, someWords: 1 } as const;

export interface Ranked extends Candidate {
  tier: number;
}

export interface Ranking {
  /** The first `count` results, best first. */
  notes: Ranked[];
  /** What to highlight. */
  terms: Term[];
  patterns: RegExp[];
}

/** Ranks a query without operators. A lower tier is searched only if the higher ones leave room. */
export function rankWords(rows: SearchRows, text: string, count: number): Ranking {
  const { all, telling, unfinished } = parsePlainQuery(text);
  const found = new Map<number, Ranked>();
  const terms = [...telling];
  const add = (tier: number, candidates: () => Candidate[]): void => {
    if (found.size >= count) return;
    for (const candidate of candidates())
      if (!found.has(candidate.id)) found.set(candidate.id, { ...candidate, tier });
  };

  add(TIERS.named, () => namedExactly(rows, text));
  if (all.length > 0) {
    // A tier's rows may all be found already, so it takes that many more.
    const ranked = (match: string): Candidate[] => rows.ranked(match, count + found.size);
    const everyWord = allOf(all.map(phrase));
    terms.push(...all.filter(({ words }) => words.length > 1));
    add(TIERS.allWords, () => ranked(everyWord));

    let someWords = telling;
    add(TIERS.unfinishedWord, () => {
      if (!unfinished) return [];
      const isWord = rows.hasAny(phrase(unfinished));
      const endings = [{ ...unfinished, prefix: true }, ...(isWord ? [] : completionsOf(unfinished))];
      if (!isWord) someWords = [...telling, ...endings];
      const finished = all.map(phrase).filter((term) => term !== phrase(unfinished));
      // Expanding a prefix is the dearest step, and useless if the other words never meet.
      const isPossible = finished.length === 0 || rows.hasAny(allOf(finished));
      const candidates = isPossible ? ranked(allOf([...finished, anyOf(endings.map(phrase))])) : [];
      if (!isWord || candidates.some(({ id }) => !found.has(id))) terms.push(...endings);
      return candidates;
    });
    const isSingleTerm = all.length === 1 && anyOf(telling.map(phrase)) === everyWord;
    if (!isSingleTerm) add(TIERS.someWords, () => ranked(anyOf(someWords.map(phrase))));
  }
  return { notes: [...found.values()].slice(0, count), terms, patterns: [] };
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
