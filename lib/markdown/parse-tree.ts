import type { Tree } from '@lezer/common';
import { parser } from '@lezer/markdown';
import { isTooDense } from './density';
import { obsidianSyntax } from './syntax';
import { multilineComments } from './syntax/comment';
import { applySplices } from './text';

export interface BodyTree {
  tree: Tree;
  /** What the tree was parsed from: as long as the text given, so that every offset holds for both. */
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
  const source =
    (bodyOffset > 0 ? '\n'.padStart(bodyOffset) : '') + withBlankComments(text.slice(bodyOffset));
  return { tree: markdownParser.parse(source), source, isUnparsed: false };
}

/** A tree without inline nodes, which is quicker to make. */
export function parseBlocks(body: string): Tree {
  return blockParser.parse(isTooDense(body) ? '' : withBlankComments(body));
}

function withBlankComments(text: string): string {
  const body = inLezersTerms(text);
  const blanked = multilineComments(body).map(({ from, to }) => ({
    from,
    to,
    insert: ' '.repeat(to - from),
  }));
  return applySplices(body, blanked);
}

/** Lezer knows only `\n`, and misses a table whose `|---|` line has spaces after its last pipe. */
function inLezersTerms(body: string): string {
  const lines = body.replaceAll('\r\n', ' \n').replaceAll('\r', '\n');
  if (!/\|[ \t]/.test(lines)) return lines;
  return lines.replace(/^[ \t>|:-]+$/gm, (line) => {
    const marks = line.trimEnd();
    return marks.endsWith('|') ? `${marks.slice(0, -1).padEnd(line.length - 1)}|` : line;
  });
}
