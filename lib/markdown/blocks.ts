import type { SyntaxNode } from '@lezer/common';
import type { BodyTree } from './parse-tree';
import { trimmedEnd, type Range } from './text';

/** The block that a `^id` names. The range includes the id. */
export interface Block extends Range {
  id: string;
  idFrom: number;
  /** Where the text before the id ends. */
  textTo: number;
  /** For a list item, where its text starts, after the bullet and the checkbox. */
  itemTextFrom?: number;
}

export function findBlocks({ tree, source }: BodyTree): Block[] {
  const blocks: Block[] = [];
  tree.iterate({
    enter({ name, node }) {
      if (name === 'BlockId') blocks.push(blockOf(source, node));
    },
  });
  return blocks;
}

function blockOf(source: string, id: SyntaxNode): Block {
  const leaf = id.parent ?? id;
  let whole: SyntaxNode | undefined;
  for (let node = leaf.parent; node; node = node.parent) {
    // An id inside a quote or table names all of it, since Obsidian cannot link to their parts.
    if (node.name === 'Blockquote' || node.name === 'Table') whole = node;
  }
  const before = leaf.from === id.from ? leaf.prevSibling : null;
  const previous = before?.type.is('Block') ? before : undefined;
  const item = leaf.parent?.name === 'ListItem' ? leaf.parent : undefined;
  const node = whole ?? previous ?? item ?? leaf;
  const block = {
    id: source.slice(id.from + 1, id.to),
    from: node.from,
    to: Math.max(id.to, trimmedEnd(source, node.from, node.to)),
    idFrom: id.from,
    textTo: trimmedEnd(source, node.from, id.from),
  };
  if (node !== item) return block;
  const box = leaf.getChild('TaskMarker');
  return { ...block, itemTextFrom: Math.min(block.textTo, box ? box.to + 1 : leaf.from) };
}
