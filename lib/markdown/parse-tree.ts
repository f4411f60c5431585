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
  const body = inLezersTerms(text.slice(bodyOffset));
  const blanked = multilineComments(body).map(({ from, to }) => ({
    from,
    to,
    insert: ' '.repeat(to - from),
  }));
  const source = (bodyOffset > 0 ? '\n'.padStart(bodyOffset) : '') + applySplices(body, blanked);
  return { tree: markdownParser.parse(source), source };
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
