import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { delimitedBlock, type Delimited } from './delimited-block';

export const COMMENT: Delimited = { marker: '%%', mayStayOpen: true };

/** The end of the `%%comment%%` that starts at `from`, or -1. */
export function scanComment(text: string, from: number): number {
  const close = text.startsWith('%%', from) ? text.indexOf('%%', from + 2) : -1;
  return close < 0 ? -1 : close + 2;
}

export const commentSyntax: MarkdownConfig = {
  defineNodes: ['NoteComment', { name: 'NoteCommentBlock', block: true }, 'NoteCommentMark'],
  parseBlock: [delimitedBlock('NoteCommentBlock', 'NoteCommentMark', COMMENT)],
  parseInline: [
    {
      name: 'NoteComment',
      parse(cx: InlineContext, next: number, from: number): number {
        const end = next === 37 ? scanComment(cx.text, from - cx.offset) : -1;
        if (end < 0) return -1;
        const to = cx.offset + end;
        const marks = [cx.elt('NoteCommentMark', from, from + 2), cx.elt('NoteCommentMark', to - 2, to)];
        return cx.addElement(cx.elt('NoteComment', from, to, marks));
      },
    },
  ],
};
