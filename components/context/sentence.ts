import type { Span } from '../ui/highlighted';
import { decodeLeniently } from '../workspace/place';

const LINK = /!?\[\[([^[\]|#]*)(#[^[\]|]*)?(?:\|([^[\]]*))?\]\]|!?\[([^[\]]*)\]\(([^()#]*)[^()]*\)/g;

/** A line of Markdown with its links reduced to their labels, and the spans of those that reach a target. */
export function readableSentence(
  source: string,
  isTarget: (target: string) => boolean,
): { text: string; spans: Span[] } {
  const sentence = source.replace(/^(?:(?:[-*+>]|#{1,6})\s+)+/, '').replace(/\*\*|==|~~|`|^\| | \|$/g, '');
  const spans: Span[] = [];
  let text = '';
  let position = 0;
  for (const match of sentence.matchAll(LINK)) {
    const [whole, target, anchor = '', label, markdownLabel = '', address = ''] = match;
    text += sentence.slice(position, match.index);
    const shown = target === undefined ? markdownLabel : (label ?? target + anchor);
    if (isTarget(target?.replace(/\\$/, '').trim() ?? decodeLeniently(address))) {
      spans.push({ from: text.length, to: text.length + shown.length });
    }
    text += shown;
    position = match.index + whole.length;
  }
  return { text: text + sentence.slice(position), spans };
}
