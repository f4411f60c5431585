import type { BlockContext, BlockParser, Line } from '@lezer/markdown';
import { JOINED_LINE } from '../spans/span';

export interface Delimited {
  /** `%%` or `$$`. */
  marker: string;
  /** Whether a marker that nothing closes takes the rest of its container. Otherwise it is text. */
  mayStayOpen: boolean;
}

/** Whether the line opens a block of several lines, which may then interrupt a paragraph. */
export function opensLongBlock({ marker, mayStayOpen }: Delimited, line: string): boolean {
  if (!line.startsWith(marker)) return false;
  const close = line.indexOf(marker, marker.length);
  return close < 0 ? mayStayOpen : line.slice(0, close).includes(JOINED_LINE);
}

/** A closed pair that has its line to itself is a block too. */
export function startsDelimitedBlock(syntax: Delimited, line: string): boolean {
  const { marker } = syntax;
  const close = line.startsWith(marker) ? line.indexOf(marker, marker.length) : -1;
  return opensLongBlock(syntax, line) || (close >= 0 && line.slice(close + marker.length).trim() === '');
}

/** Lezer records how many open containers a line continues, but leaves that out of its types. */
export function continuesContainers(cx: BlockContext, line: Line): boolean {
  return (line as Line & { depth: number }).depth >= cx.depth;
}

/** A block that runs from one marker to the next, across blank lines, or to the end of its container. */
export function delimitedBlock(node: string, markNode: string, syntax: Delimited): BlockParser {
  const { marker } = syntax;
  return {
    name: node,
    before: 'LinkReference',
    endLeaf: (_, line) =>
      line.text.startsWith(marker, line.pos) && opensLongBlock(syntax, line.text.slice(line.pos)),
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
