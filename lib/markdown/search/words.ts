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
const IN_UNSPACED_SCRIPT = `(?!\\p{Nd})[${UNSPACED_SCRIPTS.map((script) => `\\p{sc=${script}}`).join('')}ーｰ]`;
/** Marks, the vowels and finals of decomposed Hangul, and half-width voicing signs. */
const ATTACHED = '(?:\\p{M}|[\\u1160-\\u11ff\\uff9e\\uff9f]){0,8}';

/** In a script without spaces each character is a word, and so is an emoji. */
const SINGLE = `(?:(?=[\\p{L}\\p{N}])${IN_UNSPACED_SCRIPT}|\\p{Extended_Pictographic})${ATTACHED}`;
/** A soft hyphen, a zero-width joiner or a word joiner does not end a word. */
const INVISIBLE = '\\u200d\\u00ad\\u2060';
export const LETTER = `(?:(?!${IN_UNSPACED_SCRIPT}|\\p{Extended_Pictographic})[${INVISIBLE}\\p{L}\\p{N}\\p{M}])`;
/** `C++` and `C#` are not `C`. */
const LANGUAGE_NAME = '[A-Za-z](?:\\+\\+|#)(?![\\p{L}\\p{N}^#+])';

/** One word of unfolded text, of at most 1,000 letters. */
export const WORD = new RegExp(`${LANGUAGE_NAME}|${SINGLE}|${LETTER}{1,1000}`, 'gu');

const FOREIGN_UNIT = new RegExp(`(${SINGLE})|(${LETTER})|[^]`, 'gu');
const LANGUAGE_SIGN = new RegExp(
  `(?:\\+\\+|#)(?<=(?<!${LETTER})[A-Za-z](?:\\+\\+|#))(?![\\p{L}\\p{N}^#+])`,
  'gu',
);
const STARTS_UNSPACED = new RegExp(`^${IN_UNSPACED_SCRIPT}`, 'u');

/** Accents of Latin, Greek and Cyrillic, the vowel points of Hebrew and Arabic, and variation selectors. */
const ACCENTS =
  /(?=\p{M})(?:[\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u1ab0-\u1aff]|[\u0610-\u061a]|\u0670|[\u06d6-\u06ed]|[\u08ca-\u08ff]|[\u1dc0-\u1dff]|[\u20d0-\u20ff]|[\ufe00-\ufe0f])/gu;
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
  // Unicode counts this apostrophe as a letter.
  ʼ: "'",
  // Arabic, Persian and Urdu keyboards give different letters for one, and some are interchanged in writing.
  ك: 'ک',
  ڪ: 'ک',
  ي: 'ی',
  ى: 'ی',
  ے: 'ی',
  ٱ: 'ا',
  ة: 'ه',
  ۃ: 'ه',
  ە: 'ه',
  ہ: 'ه',
  ھ: 'ه',
};
const VARIANT_LETTER = new RegExp(`[${Object.keys(PLAIN_LETTERS).join('')}]`, 'g');
/** Tatweel only stretches a word. */
const UNSPOKEN = new RegExp(`[${INVISIBLE}\\u0640]`, 'g');

/** The zero of each script's digits, from Arabic-Indic and Persian to Mongolian. The other nine follow it. */
const ZEROS = [
  0x660, 0x6f0, 0x7c0, 0x966, 0x9e6, 0xa66, 0xae6, 0xb66, 0xbe6, 0xc66, 0xce6, 0xd66, 0xde6, 0xe50, 0xed0,
  0xf20, 0x1040, 0x17e0, 0x1810,
];
/** For use within a character class. */
export const OTHER_DIGITS = ZEROS.map(
  (zero) => `${String.fromCharCode(zero)}-${String.fromCharCode(zero + 9)}`,
).join('');
const OTHER_DIGIT = new RegExp(`[${OTHER_DIGITS}]`, 'g');

function plainDigit(digit: string): string {
  const code = digit.charCodeAt(0);
  return String(code - (ZEROS.findLast((zero) => zero <= code) ?? 0));
}

/**
 * Persian writes its verb prefix (mi, nemi) and its plural ending (ha) joined, after a space or after a
 * zero-width non-joiner. They are always split off, so that the three spellings agree.
 */
const PERSIAN_PREFIX = /(?<![\u0621-\u06ff])(\u0646?\u0645\u06cc)(?=[\u0621-\u06ff])/g;
const PERSIAN_PLURAL = /(?<=[\u0621-\u06ff]{3})(\u0647\u0627\u06cc{0,2})(?![\u0621-\u06ff])/g;

/** Drops case and accents, and picks one form of a letter or digit that has several. */
export function foldText(text: string): string {
  if (!/[^\0-\x7f]/.test(text)) return text.toLowerCase();
  return text
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(UNSPOKEN, '')
    .replace(VARIANT_LETTER, (letter) => PLAIN_LETTERS[letter] ?? letter)
    .replace(OTHER_DIGIT, plainDigit);
}

/**
 * Prepares text for FTS5's ASCII tokenizer, which treats every other character as a letter. Letters are folded,
 * and separators become spaces.
 */
export function indexableText(text: string): string {
  const folded = text.replace(/[^\0-\x7f]+/g, (run) =>
    run
      .replace(FOREIGN_UNIT, (_, single?: string, letter?: string) => {
        if (single) return ` ${foldText(single)} `;
        return letter ? foldText(letter) : ' ';
      })
      .replace(PERSIAN_PLURAL, ' $1')
      .replace(PERSIAN_PREFIX, '$1 '),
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
