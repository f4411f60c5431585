/** Chinese, Japanese and Korean letters, and their punctuation. */
const CJK =
  '[\\p{sc=Han}\\p{sc=Hiragana}\\p{sc=Katakana}\\p{sc=Hangul}\\p{sc=Bopomofo}\\u3001-\\u303f\\u30fb\\u30fc\\uff01-\\uff9f]';
const CJK_BEFORE = new RegExp(`${CJK}$`, 'u');
const CJK_AFTER = new RegExp(`^${CJK}`, 'u');

/**
 * Whether a run of `*` or `~` beside CJK text can open or close; `undefined` elsewhere. CommonMark needs a space
 * after `**注意：**`, but these languages put no spaces between words.
 */
export function scanCjkMarks(
  text: string,
  from: number,
  to: number,
): { opens: boolean; closes: boolean } | undefined {
  const [before, after] = [text.slice(Math.max(0, from - 2), from), text.slice(to, to + 2)];
  if (!CJK_BEFORE.test(before) && !CJK_AFTER.test(after)) return undefined;
  return { opens: /^\S/.test(after), closes: /\S$/.test(before) };
}
