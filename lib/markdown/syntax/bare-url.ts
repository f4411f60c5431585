import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { matchAt } from '../text';

export const BARE_URL_START = /\b(?:(?:https?|ftp|obsidian):\/\/|www\.)(?=[^\s!-/:-@[-`{-~])/;

const START = new RegExp(BARE_URL_START, 'y');
const STOP = /[\s<>`"，。、；！？（）「」]/;
const TRAILING = `?!.,:;*_~='`;

/** The end of the address that starts at `from`, or -1. Closing punctuation belongs to the sentence. */
export function scanBareUrl(text: string, from: number): number {
  if (!matchAt(START, text, from)) return -1;
  let end = from;
  for (let parentheses = 0, brackets = 0; end < text.length; end++) {
    const character = text.charAt(end);
    if (character === '(') parentheses++;
    if (character === '[') brackets++;
    if (character === ')' && --parentheses < 0) break;
    if (character === ']' && --brackets < 0) break;
    if (STOP.test(character)) break;
  }
  while (TRAILING.includes(text.charAt(end - 1))) end--;
  return end;
}

/** Replaces GFM's autolinks, which miss hosts without a dot and so would find links inside their paths. */
export const bareUrlSyntax: MarkdownConfig = {
  parseInline: [
    {
      name: 'BareUrl',
      parse(cx: InlineContext, next: number, position: number): number {
        const end = next >= 97 && next <= 122 ? scanBareUrl(cx.text, position - cx.offset) : -1;
        return end < 0 ? -1 : cx.addElement(cx.elt('URL', position, cx.offset + end));
      },
    },
  ],
};
