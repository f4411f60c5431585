import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { delimitedBlock, type Delimited } from './delimited-block';
import { scanWikilink } from './wikilink';

export const DISPLAY_MATH: Delimited = { marker: '$$', mayStayOpen: false };

/** The `$formula$` or `$$formula$$` that starts at `from`. */
export function scanMath(text: string, from: number): { to: number; display: boolean } | undefined {
  if (text[from + 1] === '$') {
    const close = text[from + 2] === '$' ? -1 : text.indexOf('$$', from + 2);
    return close < 0 ? undefined : { to: close + 2, display: true };
  }
  if (/\s/.test(text.charAt(from + 1))) return undefined;
  for (let at = from + 1; at < text.length; at++) {
    const character = text[at];
    // A dollar in a code span or a wikilink closes nothing.
    if (character === '\n' || character === '`') return undefined;
    if (character === '[' && text.slice(at, scanWikilink(text, at)?.to ?? at).includes('$')) return undefined;
    if (character === '\\') at++;
    if (character === '$') {
      const isPrice = /\s/.test(text.charAt(at - 1)) || /\d/.test(text.charAt(at + 1));
      return isPrice ? undefined : { to: at + 1, display: false };
    }
  }
  return undefined;
}

export const mathSyntax: MarkdownConfig = {
  defineNodes: ['InlineMath', 'DisplayMath', { name: 'MathBlock', block: true }, 'MathMark'],
  parseBlock: [delimitedBlock('MathBlock', 'MathMark', DISPLAY_MATH)],
  parseInline: [
    {
      name: 'Math',
      parse(cx: InlineContext, next: number, from: number): number {
        const math = next === 36 ? scanMath(cx.text, from - cx.offset) : undefined;
        if (!math) return -1;
        const [to, size] = [cx.offset + math.to, math.display ? 2 : 1];
        const marks = [cx.elt('MathMark', from, from + size), cx.elt('MathMark', to - size, to)];
        return cx.addElement(cx.elt(math.display ? 'DisplayMath' : 'InlineMath', from, to, marks));
      },
    },
  ],
};
