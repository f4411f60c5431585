import type { Tree } from '@lezer/common';
import { parser } from '@lezer/markdown';
import { obsidianSyntax } from './syntax';
import { multilineComments } from './syntax/comment';
import { applySplices } from './text';

export interface BodyTree {
  tree: Tree;
  /** What the tree was parsed from: as long as the text given, so that every offset holds for both. */
  source: string;
}

const markdownParser = parser.configure(obsidianSyntax);

/** Parses the text from `bodyOffset` on. The tree's offsets count from the start of `text`. */
export function parseTree(text: string, bodyOffset = 0): BodyTree {
  // Lezer knows only `\n`.
  const body = text.slice(bodyOffset).replaceAll('\r\n', ' \n').replaceAll('\r', '\n');
  const blanked = multilineComments(body).map(({ from, to }) => ({
    from,
    to,
    insert: ' '.repeat(to - from),
  }));
  const source = (bodyOffset > 0 ? '\n'.padStart(bodyOffset) : '') + applySplices(body, blanked);
  return { tree: markdownParser.parse(source), source };
}
