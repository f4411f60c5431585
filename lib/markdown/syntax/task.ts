import type { BlockContext, LeafBlock, LeafBlockParser, MarkdownConfig } from '@lezer/markdown';

/** A space in the brackets means open, and any other character done. */
export const TASK_MARKER = /^\[([^[\]\n])\](?=\s|$)/u;

/** Replaces GFM's tasks, which know only `[ ]` and `[x]`. The node names are the same. */
export const taskSyntax: MarkdownConfig = {
  defineNodes: [{ name: 'Task', block: true }, 'TaskMarker'],
  parseBlock: [
    {
      name: 'TaskList',
      after: 'SetextHeading',
      leaf(cx: BlockContext, { content }: LeafBlock): LeafBlockParser | null {
        const size = cx.parentType().name === 'ListItem' ? TASK_MARKER.exec(content)?.[0].length : undefined;
        if (!size) return null;
        return {
          nextLine: () => false,
          finish(_, leaf) {
            const marker = cx.elt('TaskMarker', leaf.start, leaf.start + size);
            const inline = cx.parser.parseInline(leaf.content.slice(size), marker.to);
            cx.addLeafElement(
              leaf,
              cx.elt('Task', leaf.start, leaf.start + leaf.content.length, [marker, ...inline]),
            );
            return true;
          },
        };
      },
    },
  ],
};
