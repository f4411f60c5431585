/** Keeps Lezer's block parsing linear, by ending the few structures whose cost grows with their size. */
import type { BlockContext, LeafBlock, Line, MarkdownConfig } from '@lezer/markdown';

/** A list level counts twice: the list and its item. */
const MAX_DEPTH = 64;
/** Lezer's work for each line of a quoted paragraph grows with the paragraph's length. */
const MAX_QUOTED_LINES = 1000;
/** An unfinished `[label]: address "title` is read again at every line. */
const MAX_DEFINITION_LINES = 32;

const MAY_BE_DEFINITION = /^\[(?:[^[\]\\]|\\.)*(?:\]:|\\?$)/;

const linesLeft = new WeakMap<LeafBlock, number>();

export const blockBounds: MarkdownConfig = {
  parseBlock: [
    {
      name: 'Bounds',
      before: 'LinkReference',
      parse(cx: BlockContext, line: Line): boolean {
        if (cx.depth <= MAX_DEPTH) return false;
        const [from, text] = [cx.lineStart + line.pos, line.text.slice(line.pos)];
        cx.addElement(cx.elt('Paragraph', from, from + text.length, cx.parser.parseInline(text, from)));
        cx.nextLine();
        return true;
      },
      leaf(_: BlockContext, leaf: LeafBlock): null {
        if (MAY_BE_DEFINITION.test(leaf.content.slice(0, 1002))) linesLeft.set(leaf, MAX_DEFINITION_LINES);
        return null;
      },
      endLeaf(_: BlockContext, line: Line, leaf: LeafBlock): boolean {
        const left = linesLeft.get(leaf) ?? (line.markers.length > 0 ? MAX_QUOTED_LINES : undefined);
        if (left === undefined) return false;
        linesLeft.set(leaf, left - 1);
        return left <= 0;
      },
    },
  ],
};
