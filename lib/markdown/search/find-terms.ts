import { matchAt, type Range } from '../text';
import { LETTER, OTHER_DIGITS, stemOf, WORD, wordsOf } from './words';

/** Folded words that must follow one another. */
export interface Term {
  words: string[];
  /** Without stemming. */
  exact?: boolean;
  /** The last word may be only the start of one. */
  prefix?: boolean;
}

export interface TermMatch extends Range {
  /** Its position among the terms. */
  term: number;
}

export type TermFinder = (text: string, limit: number) => TermMatch[];

const WORD_HERE = new RegExp(WORD.source, 'uy');
const INSIDE_WORD = new RegExp(`(?<=${LETTER})${LETTER}`, 'uy');

/**
 * Finds terms in unfolded text, in order and without overlaps. The longest wins at each place.
 * `hastily` is thirty times as fast, but misses a word with an accent in its first letters.
 */
export function createTermFinder(terms: readonly Term[], { hastily = false } = {}): TermFinder {
  const wanted = terms
    .map((term, index) => ({ ...term, index, stems: term.words.map(stemOf) }))
    .filter(({ words }) => words.length > 0)
    .toSorted((a, b) => b.words.length - a.words.length);
  if (wanted.length === 0) return () => [];
  const firstStems = wanted.map(({ stems }) => stems[0] ?? '');
  const [plainStarts, accentedStarts] = [possibleStarts(firstStems, false), possibleStarts(firstStems, true)];

  const [fold, stem] = [remembered(wordsOf), remembered(stemOf)];

  const endOf = (
    text: string,
    first: RegExpExecArray,
    { words, stems, exact, prefix }: (typeof wanted)[number],
  ): number => {
    let [matched, token]: [number, RegExpExecArray | null] = [0, first];
    for (; token; token = matchAt(WORD, text, token.index + token[0].length)) {
      for (const word of fold(token[0])) {
        const typed = words[matched] ?? '';
        const isStart = prefix && matched === words.length - 1 && word.startsWith(typed);
        const isKin = !exact && word[0] === typed[0] && stem(word) === stems[matched];
        if (word !== typed && !isStart && !isKin) return -1;
        if (++matched === words.length) return token.index + token[0].length;
      }
    }
    return -1;
  };

  return (text, limit) => {
    const matches: TermMatch[] = [];
    const starts = !hastily && HAS_LATIN_LIKE.test(text) ? accentedStarts : plainStarts;
    for (let at = 0, start; matches.length < limit && (start = matchAt(starts, text, at));) {
      const from = start.index;
      const token = matchAt(INSIDE_WORD, text, from) ? null : matchAt(WORD_HERE, text, from);
      at = from + (token?.[0].length ?? ((text.codePointAt(from) ?? 0) > 0xffff ? 2 : 1));
      if (!token) continue;
      for (const term of wanted) {
        const to = endOf(text, token, term);
        if (to < 0) continue;
        matches.push({ from, to, term: term.index });
        at = to;
        break;
      }
    }
    return matches;
  };
}

/** What may fold to ASCII: accented, raised, circled, joined, full-width and mathematical letters, and digits. */
const LATIN_LIKE = `[${OTHER_DIGITS}\\xaa-\\u036f\\u1d00-\\u1eff\\u200d\\u2060\\u2070-\\u218f\\u2460-\\u24ff\\ufb00-\\ufb06\\uff10-\\uff5a\\ud835]`;
const HAS_LATIN_LIKE = new RegExp(LATIN_LIKE);

/**
 * A quick filter that avoids folding most words: a match must start with the right letters, or have an accent
 * early. Both cases are spelled out, since the `i` flag takes longer to compile than a search takes to run.
 */
function possibleStarts(stems: string[], withAccents: boolean): RegExp {
  const starts = stems.map((stem) => {
    if (/^[\u4e00-\u9fff]$/.test(stem)) return `[${stem}\\uf900-\\ufaff]`;
    // A stem's last letter may be one that the word lacks, as in `happi`.
    const letters = /^[a-z\d]{0,4}/.exec(stem.length > 1 ? stem.slice(0, -1) : stem)?.[0] ?? '';
    if (letters === '') return '[^\\0-\\x7f]';
    const eitherCase = [...letters].map((letter) => `[${letter}${letter.toUpperCase()}]`);
    if (!withAccents) return eitherCase.join('');
    return eitherCase.reduceRight((rest, letter) => `(?:${letter}${rest}|${LATIN_LIKE})`, '');
  });
  return new RegExp([...new Set(starts)].join('|'), 'g');
}

/** Caches by word, since the same few recur. */
function remembered<T>(compute: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) known.set(text, (value = compute(text)));
    return value;
  };
}
