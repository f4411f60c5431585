import type { Tree } from '@lezer/common';
import { parser } from '@lezer/markdown';
import { isTooDense } from './density';
import { maskForLezer } from './spans/mask-for-lezer';
import { obsidianSyntax } from './syntax';

export interface BodyTree {
  tree: Tree;
  /** The text to read the nodes from: as long as the text given, so that every offset holds for both. */
  source: string;
  /** The text was too dense to parse, and the tree is empty. */
  isUnparsed: boolean;
}

const markdownParser = parser.configure(obsidianSyntax);

const blockParser = markdownParser.configure({
  parseInline: [{ name: 'SkipInline', before: 'Guard', parse: (cx) => cx.end }],
});

/** Parses the text from `bodyOffset` on. The tree's offsets count from the start of `text`. */
export function parseTree(text: string, bodyOffset = 0): BodyTree {
  if (isTooDense(text)) return { tree: markdownParser.parse(''), source: text, isUnparsed: true };
  const { input, source } = maskForLezer(
    text.slice(bodyOffset),
    bodyOffset > 0 ? '\n'.padStart(bodyOffset) : '',
  );
  return { tree: markdownParser.parse(input), source, isUnparsed: false };
}

/** A tree without inline nodes, which is quicker to make. */
export function parseBlocks(body: string): Tree {
  return blockParser.parse(isTooDense(body) ? '' : maskForLezer(body).input);
}
