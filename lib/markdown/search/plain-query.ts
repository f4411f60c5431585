/** A query without operators: a few keywords, a word still being typed, or a whole question. */
import type { Term } from './find-terms';
import { isUnspaced, stemOf, wordsOf } from './words';

export interface PlainQuery {
  /** Every word. What was joined by punctuation, as in `follow-up`, stays together. */
  all: Term[];
  /** The words that are not function words. A note with any of them is a partial match. */
  telling: Term[];
  /** The last of `all`, if nothing follows it. */
  unfinished?: Term;
  /** A sentence, whose answer need not repeat its words, and not a list of keywords. */
  isQuestion: boolean;
}

/** The last five are the Persian affixes that `wordsOf` splits off. */
const FUNCTION_WORDS = new Set(
  `a about am an and any anyone anything are as at be been being but by can could d did do does doesn don for from
  had has have he her his how i if in into is isn it its ll m me my of on or our re s she should so some such t than
  that the their them then there these they this those to ve was we were what when where which who whom why will
  with would you your می نمی ها های هایی`.split(/\s+/),
);

/** The endings that stemming removes. A half-typed word may stop in the middle of one. */
const ENDINGS =
  `ing ings ed ies ied er ers ate ated ates ating ation ations ational ator ative ion ions tional ize ized
  izing ization izer al ally ality alism ance ence ancy ency ant ent ently ment ments ement able ably ability ible
  ibility ic ical ically icate ication icity ism ity ive ively ivity ous ously ness ful fully ely`.split(
    /\s+/,
  );

/** Persian's verb prefix, folded, and as typed with a space after it. */
const VERB_PREFIX = /^\u0646?\u0645\u06cc$/;
const SPACED_VERB_PREFIX = /(?<=(?:^|\s)\u0646?\u0645[\u06cc\u064a\u0649]) (?=[\u0621-\u06d3])/g;

const segmenter = new Intl.Segmenter(undefined, { granularity: 'word' });

export function parsePlainQuery(text: string): PlainQuery {
  const chunks = text
    .replace(SPACED_VERB_PREFIX, '\u200c')
    .split(/[\s,;!?()[\]"“”，。、？！]+/)
    .filter((chunk) => wordsOf(chunk).length > 0);
  const all = chunks.map((chunk) => ({
    words: wordsOf(chunk),
    prefix: chunk.endsWith('*') && !chunk.startsWith('*'),
  }));
  const telling = chunks.flatMap((chunk, index) =>
    all[index]?.prefix ? [all[index]] : tellingTerms(chunk, index),
  );
  const isTyping = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]$/u.test(text);
  const glue = all.filter(({ words }) => FUNCTION_WORDS.has(words[0] ?? '')).length;
  const isSentence = glue >= 1 && (all.length >= 4 || /\?\s*$/.test(text));
  return {
    isQuestion: telling.length > 0 && isSentence,
    all: distinct(all),
    telling: distinct(telling.length > 0 ? telling : all),
    unfinished: isTyping ? all.at(-1) : undefined,
  };
}

/** The words that a half-typed one may become. The index holds `run`, which `runni` matches only as `running`. */
export function completionsOf({ words }: Term): Term[] {
  const typed = words.at(-1) ?? '';
  const completed = ENDINGS.flatMap((ending) =>
    [...ending].flatMap((_, cut) =>
      cut > 0 && typed.endsWith(ending.slice(0, cut)) ? typed + ending.slice(cut) : [],
    ),
  );
  const lost = completed.filter(
    (word) => stemOf(word).length >= 3 && !stemOf(word).startsWith(stemOf(typed)),
  );
  return distinct(lost.map((word) => ({ words: [...words.slice(0, -1), word] })));
}

function tellingTerms(chunk: string, position: number): Term[] {
  const words = wordsOf(chunk);
  if (words.some(isUnspaced)) return dictionaryWords(chunk).map((word) => ({ words: wordsOf(word) }));
  // The parts of `v2.1` mean nothing alone.
  if (words.length > 1 && words.some((word) => /^\d+$/.test(word))) return [{ words }];
  // Many nouns only seem to have the prefix, and what is left of them is another word.
  if (words.length > 1 && VERB_PREFIX.test(words[0] ?? '')) return [{ words: words.slice(0, 2) }];
  // Keep capitalised words: `IT` and `Will` are not the function words `it` and `will`.
  if (/^[A-Z]{2,}$/.test(chunk) || (position > 0 && /^[A-Z][a-z]+$/.test(chunk))) return [{ words }];
  return words.filter((word) => !FUNCTION_WORDS.has(word)).map((word) => ({ words: [word] }));
}

function dictionaryWords(chunk: string): string[] {
  const words = [...segmenter.segment(chunk.normalize('NFC'))]
    .filter(({ isWordLike }) => isWordLike)
    .map(({ segment }) => segment);
  // The dictionary breaks a word that it does not know into characters, and those match nearly anything.
  const longer = words.filter((word) => word.length > 1 || (words.length > 3 && /\p{sc=Han}/u.test(word)));
  // Korean joins particles to the word before them.
  return longer.flatMap((word) => (/^\p{sc=Hangul}{3,}$/u.test(word) ? [word, word.slice(0, -1)] : word));
}

function distinct(terms: Term[]): Term[] {
  const filled = terms.filter(({ words }) => words.length > 0);
  return [
    ...new Map(
      filled.map((term) => [`${term.words.map(stemOf).join(' ')}${term.prefix ? '*' : ''}`, term]),
    ).values(),
  ];
}
