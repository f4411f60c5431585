import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import { matchAt, type Range } from '../text';
import { delimitedBlock, type Delimited } from './delimited-block';

export const COMMENT: Delimited = { marker: '%%', opens: () => true };

/** The end of the `%%comment%%` that starts at `from`, or -1. */
export function scanComment(text: string, from: number): number {
  const close = text.startsWith('%%', from) ? text.indexOf('%%', from + 2) : -1;
  return close < 0 ? -1 : close + 2;
}

const LINE_PREFIX = /(?:[ \t>]|[-*+][ \t]|\d{1,9}[.)][ \t]){0,200}/y;
const FENCE = /(`{3,}(?=[^`\n]*(?:\n|$))|~{3,})/y;
/** What may hold a `%%` that opens nothing: an escape, a code span, an address, a wikilink, an HTML tag. */
const MARK_OR_LITERAL =
  /%%|\\.|(?<!`)(`{1,8})(?!`).{1,500}?(?<!`)\1(?!`)|:\/\/\S+|\[\[[^[\]]{1,500}\]\]|<[a-z!][^<>]{1,500}>/g;

/**
 * The insides of the comments that span lines. Such a comment may start in one block and end in
 * another, which no block parser can follow, so both parsers are given text without them.
 * Lines must end in `\n`.
 */
export function multilineComments(text: string): Range[] {
  const comments: Range[] = [];
  const lastMarker = text.lastIndexOf('%%');
  let fence: { marks: string; quoted: boolean } | undefined;
  let resumed = false;
  for (let start = 0; start <= lastMarker;) {
    const newline = text.indexOf('\n', start);
    const line = text.slice(start, newline < 0 ? text.length : newline);
    const prefix: string = resumed ? '' : (matchAt(LINE_PREFIX, line, 0)?.[0] ?? '');
    const marks = resumed ? undefined : matchAt(FENCE, line, prefix.length)?.[0];
    if (fence?.quoted && !prefix.includes('>')) fence = undefined;

    let open = -1;
    if (fence) {
      if (marks?.startsWith(fence.marks) && line.slice(prefix.length).trim() === marks) fence = undefined;
    } else if (marks) {
      fence = { marks, quoted: prefix.includes('>') };
    } else if (line.includes('%%') && !/^(?: {4}|\t)[ \t]*$/.test(prefix)) {
      open = unclosedMarker(line);
    }

    const close: number = open < 0 ? -1 : text.indexOf('%%', start + line.length);
    if (close >= 0) comments.push({ from: start + open + 2, to: close });
    resumed = close >= 0;
    start = resumed ? close + 2 : start + line.length + 1;
  }
  return comments;
}

function unclosedMarker(line: string): number {
  for (let at = 0, match; (match = matchAt(MARK_OR_LITERAL, line, at));) {
    at = match[0] === '%%' ? scanComment(line, match.index) : match.index + match[0].length;
    if (at < 0) return match.index;
  }
  return -1;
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
