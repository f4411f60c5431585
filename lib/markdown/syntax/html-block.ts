import type { BlockContext, Line, MarkdownConfig } from '@lezer/markdown';
import { continuesContainers } from './delimited-block';

const BLOCK_ELEMENTS = `address article aside base basefont blockquote body caption center col colgroup dd details
  dialog dir div dl dt fieldset figcaption figure footer form frame frameset h[1-6] head header hr html iframe
  legend li link main menu menuitem nav noframes ol optgroup option p param search section summary table tbody
  td tfoot th thead title tr track ul`;

export const BLOCK_TAG = new RegExp(`^</?(?:${BLOCK_ELEMENTS.split(/\s+/).join('|')})(?:\\s|/?>|$)`, 'i');
/** A tag of any name that has its line to itself. */
export const LONE_TAG =
  /^<(?:\/[a-z][a-z\d-]*\s*|[a-z][a-z\d-]*(?:\s+[a-z_:][\w.:-]*(?:\s*=\s*(?:[^\s"'=<>`]+|'[^']*'|"[^"]*"))?){0,100}\s*\/?)>\s*$/i;
/** These run to their closing tag, across blank lines. */
export const RAW_TAG = /^<(pre|script|style|textarea)(?=[\s>]|$)/i;

/** Brings Lezer in line with CommonMark: a lone `<br/>` opens an HTML block, and a bare `>` ends one. */
export const htmlBlockSyntax: MarkdownConfig = {
  parseBlock: [
    {
      name: 'HtmlUpToBlankLine',
      before: 'HTMLBlock',
      parse(cx: BlockContext, line: Line): boolean {
        const text = line.next === 60 ? line.text.slice(line.pos) : '';
        if (!BLOCK_TAG.test(text) && (!LONE_TAG.test(text) || RAW_TAG.test(text))) return false;
        const from = cx.lineStart + line.pos;
        const marks = [];
        while (cx.nextLine() && continuesContainers(cx, line) && line.next >= 0) marks.push(...line.markers);
        cx.addElement(cx.elt('HTMLBlock', from, cx.prevLineEnd(), marks));
        return true;
      },
    },
  ],
};
