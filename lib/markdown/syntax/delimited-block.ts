import type { BlockContext, BlockParser, LeafBlock, Line } from '@lezer/markdown';

export interface Delimited {
  /** `%%` or `$$`. */
  marker: string;
  /** Whether a line that starts with the marker, and does not close it, opens a block. */
  opens(line: string): boolean;
}

export function hasOddCount(text: string, marker: string): boolean {
  return text.includes(marker) && text.split(marker).length % 2 === 0;
}

/** A line starts a block if it leaves the marker open, or holds one closed pair and nothing else. */
export function startsDelimitedBlock({ marker, opens }: Delimited, line: string): boolean {
  if (!line.startsWith(marker)) return false;
  const close = line.indexOf(marker, marker.length);
  return close < 0 ? opens(line) : line.slice(close + marker.length).trim() === '';
}

/** Lezer records how many open containers a line continues, but leaves that out of its types. */
export function continuesContainers(cx: BlockContext, line: Line): boolean {
  return (line as Line & { depth: number }).depth >= cx.depth;
}

/** A block that runs from one marker to the next, across blank lines, or to the end of its container. */
export function delimitedBlock(node: string, markNode: string, syntax: Delimited): BlockParser {
  const { marker } = syntax;
  // In these paragraphs the next marker closes an inline pair, even at the start of a line.
  const awaitingClose = new WeakSet<LeafBlock>();
  const track = (leaf: LeafBlock, text: string): false => {
    if (hasOddCount(text, marker) && !awaitingClose.delete(leaf)) awaitingClose.add(leaf);
    return false;
  };
  return {
    name: node,
    before: 'LinkReference',
    leaf(_, leaf) {
      track(leaf, leaf.content);
      return { nextLine: (_cx, line) => track(leaf, line.text), finish: () => false };
    },
    endLeaf: (_, line, leaf) =>
      line.text.startsWith(marker, line.pos) &&
      !line.text.includes(marker, line.pos + marker.length) &&
      !awaitingClose.has(leaf) &&
      syntax.opens(line.text.slice(line.pos)),
    parse(cx, line) {
      if (line.next !== marker.charCodeAt(0) || line.indent >= line.baseIndent + 4) return false;
      if (!startsDelimitedBlock(syntax, line.text.slice(line.pos))) return false;
      const from = cx.lineStart + line.pos;
      const children = [cx.elt(markNode, from, from + marker.length)];
      let close = line.text.indexOf(marker, line.pos + marker.length);
      while (close < 0) {
        if (!cx.nextLine() || !continuesContainers(cx, line)) {
          cx.addElement(cx.elt(node, from, cx.prevLineEnd(), children));
          return true;
        }
        children.push(...line.markers);
        close = line.text.indexOf(marker, line.pos);
      }
      const to = cx.lineStart + close + marker.length;
      cx.addElement(cx.elt(node, from, to, [...children, cx.elt(markNode, to - marker.length, to)]));
      const rest = line.text.slice(close + marker.length);
      if (rest.trim())
        cx.addElement(cx.elt('Paragraph', to, to + rest.length, cx.parser.parseInline(rest, to)));
      cx.nextLine();
      return true;
    },
  };
}
