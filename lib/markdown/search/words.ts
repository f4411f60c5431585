/** What counts as a word, and which spellings of one are the same. The index and the matcher share this. */
import { stemmer } from 'stemmer';

const UNSPACED_SCRIPTS = [
  'Han',
  'Hiragana',
  'Katakana',
  'Hangul',
  'Thai',
  'Lao',
  'Khmer',
  'Myanmar',
  'Tibetan',
];
const IN_UNSPACED_SCRIPT = `[${UNSPACED_SCRIPTS.map((script) => `\\p{sc=${script}}`).join('')}ーｰ]`;
/** Marks, the vowels and finals of decomposed Hangul, and half-width voicing signs. */
const ATTACHED = '(?:\\p{M}|[\\u1160-\\u11ff\\uff9e\\uff9f]){0,8}';

/** In a script without spaces each character is a word, and so is an emoji. */
const SINGLE = `(?:(?=[\\p{L}\\p{N}])${IN_UNSPACED_SCRIPT}|\\p{Extended_Pictographic})${ATTACHED}`;
export const LETTER = `(?:(?!${IN_UNSPACED_SCRIPT}|\\p{Extended_Pictographic})[\\p{L}\\p{N}\\p{M}])`;
/** `C++` and `C#` are not `C`. */
const LANGUAGE_NAME = '[A-Za-z](?:\\+\\+|#)(?![\\p{L}\\p{N}^#+])';

/** One word of unfolded text. A longer run of letters than this is no word that anyone types. */
export const WORD = new RegExp(`${LANGUAGE_NAME}|${SINGLE}|${LETTER}{1,1000}`, 'gu');

const FOREIGN_UNIT = new RegExp(`(${SINGLE})|(${LETTER})|[^]`, 'gu');
const LANGUAGE_SIGN = new RegExp(
  `(?:\\+\\+|#)(?<=(?<!${LETTER})[A-Za-z](?:\\+\\+|#))(?![\\p{L}\\p{N}^#+])`,
  'gu',
);
const STARTS_UNSPACED = new RegExp(`^${IN_UNSPACED_SCRIPT}`, 'u');

/** Accents of Latin, Greek and Cyrillic, the vowel points of Hebrew and Arabic, and variation selectors. */
const ACCENTS =
  /(?=\p{M})(?:[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u1ab0-\u1aff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|[\ufe00-\ufe0f])/gu;
/** Letters that Unicode does not decompose. */
const PLAIN_LETTERS: Record<string, string> = {
  ł: 'l',
  ß: 'ss',
  đ: 'd',
  ð: 'd',
  ø: 'o',
  æ: 'ae',
  œ: 'oe',
  þ: 'th',
  ħ: 'h',
  ı: 'i',
  ς: 'σ',
};

/** Drops case and accents. */
export function foldText(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[łßđðøæœþħıς]/g, (letter) => PLAIN_LETTERS[letter] ?? letter);
}

/**
 * Text for a tokenizer that knows only ASCII and takes everything else for a letter: other letters are
 * folded, and other separators become spaces.
 */
export function indexableText(text: string): string {
  const folded = text.replace(/[^\0-\x7f]+/g, (run) =>
    run.replace(FOREIGN_UNIT, (_, single?: string, letter?: string) => {
      if (single) return ` ${foldText(single)} `;
      return letter ? foldText(letter) : ' ';
    }),
  );
  return folded.replace(LANGUAGE_SIGN, (sign) => (sign === '#' ? '♯' : '⧺'));
}

/** The folded words of a text, as the index holds them before stemming. */
export function wordsOf(text: string): string[] {
  if (/^[A-Za-z\d]+$/.test(text)) return [text.toLowerCase()];
  return (
    indexableText(text)
      .toLowerCase()
      .match(/[^\0-/:-`{-\x7f]+/g) ?? []
  );
}

export function isUnspaced(word: string): boolean {
  return STARTS_UNSPACED.test(word);
}

/** The stem that FTS5's `porter` tokenizer gives a folded word. */
export function stemOf(word: string): string {
  return word.length > 64 ? word : stemmer(word);
}
