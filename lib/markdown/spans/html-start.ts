import { BLOCK_TAG, LONE_TAG, RAW_TAG } from '../syntax/html-block';
import { isSourceTag, isUnderstoodTag } from '../syntax/html-tags';
import { matchAt } from '../text';

/** What a `<` at the start of a line does: nothing, a stray tag, or an HTML block and how that ends. */
export type HtmlStart = undefined | 'stray' | 'until a blank line' | RegExp;

const TAG_NAME = /^<\/?([a-z][a-z\d-]*)(?=[\s/>]|$)/i;
const RAW_END = /<\/(?:pre|script|style|textarea)>/i;

/** `line` starts with the `<`, which is at `from` in `text`. */
export function htmlStart(line: string, text: string, from: number, isInParagraph: boolean): HtmlStart {
  if (line.startsWith('<!--')) return /-->/;
  if (/^<(?:\?|![a-z[])/i.test(line)) return 'stray';
  const name = TAG_NAME.exec(line)?.[1];
  if (!name) return undefined;
  if (!isUnderstoodTag(name) && !isSourceTag(name)) return 'stray';
  if (RAW_TAG.test(line)) {
    const isClosed = matchAt(new RegExp(`<(/?)${name}[\\s>]`, 'gi'), text, from + 1)?.[1] === '/';
    return isClosed ? RAW_END : 'stray';
  }
  return BLOCK_TAG.test(line) || (!isInParagraph && LONE_TAG.test(line)) ? 'until a blank line' : undefined;
}
