import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { matchAt } from '../text';

/** Emphasis marks may stand between the space and the hash, as in `**#urgent**`. */
const TAG =
  /(?<=(?:^|\s)[*~=]{0,6})#((?:[\p{L}\p{M}\p{N}\p{Extended_Pictographic}\p{Regional_Indicator}_/-]|\p{Emoji_Modifier}|\u200c|\u200d){1,500})/uy;

/** The name of the tag whose `#` is at `from`. */
export function scanTag(text: string, from: number): string | undefined {
  const name = matchAt(TAG, text, from)?.[1]?.replace(/\/+$/, '');
  // A variation selector or keycap after the hash makes it an emoji.
  return name && /\D/.test(name) && !/^\p{M}/u.test(name) ? name : undefined;
}

export const tagSyntax: MarkdownConfig = {
  defineNodes: ['Tag'],
  parseInline: [
    {
      name: 'Tag',
      parse(cx: InlineContext, next: number, position: number): number {
        const name = next === 35 ? scanTag(cx.text, position - cx.offset) : undefined;
        return name ? cx.addElement(cx.elt('Tag', position, position + 1 + name.length)) : -1;
      },
    },
  ],
};
