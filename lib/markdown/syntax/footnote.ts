import type { BlockContext, InlineContext, Line, MarkdownConfig } from '@lezer/markdown';
import { matchAt } from '../text';

export const FOOTNOTE_REFERENCE = /\[\^([^\s[\]]{1,200})\](?!\()/y;
export const FOOTNOTE_DEFINITION = /\[\^([^\s[\]]{1,200})\]:[ \t]*/y;

/** Continuation lines need two spaces. Up to four are taken, so that the usual four do not make code. */
export const FOOTNOTE_INDENT = { least: 2, most: 4 };

export const footnoteSyntax: MarkdownConfig = {
  defineNodes: [
    'FootnoteReference',
    'FootnoteLabel',
    {
      name: 'FootnoteDefinition',
      block: true,
      composite(_: BlockContext, line: Line): boolean {
        if (line.next < 0) return true;
        if (line.indent < line.baseIndent + FOOTNOTE_INDENT.least) return false;
        line.moveBaseColumn(Math.min(line.indent, line.baseIndent + FOOTNOTE_INDENT.most));
        return true;
      },
    },
  ],
  parseBlock: [
    {
      name: 'FootnoteDefinition',
      after: 'IndentedCode',
      endLeaf: (_, line) => line.next === 91 && matchAt(FOOTNOTE_DEFINITION, line.text, line.pos) !== null,
      parse(cx: BlockContext, line: Line): boolean | null {
        const label = line.next === 91 ? matchAt(FOOTNOTE_DEFINITION, line.text, line.pos)?.[0] : undefined;
        if (!label) return false;
        const from = cx.lineStart + line.pos;
        cx.startComposite('FootnoteDefinition', line.pos);
        cx.addElement(cx.elt('FootnoteLabel', from, from + label.trimEnd().length));
        line.moveBase(line.pos + label.length);
        return null;
      },
    },
  ],
  parseInline: [
    {
      name: 'FootnoteReference',
      before: 'Link',
      parse(cx: InlineContext, next: number, from: number): number {
        const match = next === 91 ? matchAt(FOOTNOTE_REFERENCE, cx.text, from - cx.offset) : null;
        return match ? cx.addElement(cx.elt('FootnoteReference', from, from + match[0].length)) : -1;
      },
    },
  ],
};
