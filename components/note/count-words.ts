/** Chinese and Japanese have no spaces, so each of their characters counts as a word, as in Obsidian. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}`;
const LETTERS = String.raw`(?:(?![${UNSPACED}])[\p{L}\p{N}\p{M}])+`;
const WORD = new RegExp(
  String.raw`[${UNSPACED}]|${LETTERS}(?:(?:['’_-]|(?<=\d)[.,](?=\d))${LETTERS})*`,
  'gu',
);
/** A list's numbers, a task's tick and a link's address are not read out. */
const MARKUP = /^[ \t>]*(?:[-*+]|\d+[.)]) (?:\[.\] )?|\]\([^)\s]*\)/gm;

export function countWords(text: string): { words: number; characters: number } {
  const pairs = text.match(/[\uD800-\uDBFF]/g)?.length ?? 0;
  return { words: text.replace(MARKUP, ' ').match(WORD)?.length ?? 0, characters: text.length - pairs };
}
