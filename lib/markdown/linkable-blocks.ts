import type { SyntaxNode } from '@lezer/common';
import { findBlocks } from './blocks';
import { parseTree } from './parse-tree';
import { readProperties } from './properties';
import { trimmedEnd } from './text';

/** A paragraph, list item, quote, table or code block, which a `[[Note#^id]]` link can point to. */
export interface LinkableBlock {
  text: string;
  /** Its id, if it has one already. */
  id: string | undefined;
  /** The edit that gives it an id. */
  naming(id: string): { from: number; insert: string };
}

/** Obsidian cannot link to the parts of these, and puts their id on a line of its own. */
const WHOLE = /^(?:Blockquote|Table|FencedCode|MathBlock)$/;

export function linkableBlocks(note: string): LinkableBlock[] {
  const body = parseTree(note, readProperties(note).bodyOffset);
  const named = findBlocks(body);
  const ids = new Map(named.map(({ from, id }) => [from, id]));
  const lone = new Set(named.map(({ idFrom }) => idFrom));
  const blocks: LinkableBlock[] = [];

  function add({ from, to }: SyntaxNode, owner: SyntaxNode, isWhole: boolean): void {
    const end = trimmedEnd(note, from, to);
    const gap = isWhole && /^[^\n]*\n[ \t]*\S/.test(note.slice(end, end + 200)) ? '\n' : '';
    blocks.push({
      text: note.slice(from, end).replace(/\s\^[A-Za-z\d-]+$/, ''),
      id: ids.get(owner.from),
      naming: (id) => ({ from: end, insert: isWhole ? `\n\n^${id}${gap}` : ` ^${id}` }),
    });
  }
  body.tree.iterate({
    enter({ name, node, type }) {
      const { parent } = node;
      if (WHOLE.test(name) && parent?.type.isTop) add(node, node, true);
      const isText = (name === 'Paragraph' || name === 'Task') && !lone.has(node.from);
      if (isText && parent?.type.isTop) add(node, node, false);
      if (isText && parent?.name === 'ListItem' && node.prevSibling?.name === 'ListMark')
        add(node, parent, false);
      return type.isTop || /^(?:BulletList|OrderedList|ListItem)$/.test(name);
    },
  });
  return blocks;
}
