import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { matchAt } from '../text';

const BLOCK_ID = /(?<=^|\s|\]\])\^([A-Za-z\d-]{1,200})(?=[ \t]*$)/y;

/** The id whose `^` is at `from`, if it ends the block's text. */
export function scanBlockId(text: string, from: number): string | undefined {
  return matchAt(BLOCK_ID, text, from)?.[1];
}

export const blockIdSyntax: MarkdownConfig = {
  defineNodes: ['BlockId'],
  parseInline: [
    {
      name: 'BlockId',
      parse(cx: InlineContext, next: number, from: number): number {
        const id = next === 94 ? scanBlockId(cx.text, from - cx.offset) : undefined;
        return id ? cx.addElement(cx.elt('BlockId', from, from + 1 + id.length)) : -1;
      },
    },
  ],
};
