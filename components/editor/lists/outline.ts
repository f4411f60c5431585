/**
 * Lists are read from their lines, not from the syntax tree. While someone types, an item is often not yet
 * valid CommonMark: an empty one under text is a heading's underline, and one numbered 3 continues a paragraph.
 */
import type { Text } from '@codemirror/state';
import { FENCE, partsOf, RULE, textOf, widthOf, type LineParts } from '../text/line-parts';

export interface Item extends LineParts {
  width: number;
  /** The number of its last line, children included. */
  last: number;
  parent: Item | undefined;
  /** The items of its level, itself among them. */
  siblings: Item[];
  children: Item[];
}

const OTHER_BLOCK = /^(?:#{1,6}(?:\s|$)|[>|]|```|~~~|\$\$|%%|<[a-z!/]|\[\^[^\]]+\]:)/i;
/** An item's text starts at least this far right of its marker. */
const LEAST_NESTING = 2;

/** A reader of lines that are in as many quotes as the given one. It gives nothing for any other line. */
function readerFor(doc: Text, lineNumber: number): (number: number) => LineParts | undefined {
  const depth = partsOf(doc.line(lineNumber)).quote.split('>').length - 1;
  const quotes = new RegExp(`^(?:[ \\t]*> ?){${depth}}`);
  return (number) => {
    const line = number >= 1 && number <= doc.lines ? doc.line(number) : undefined;
    const quote = line && quotes.exec(line.text)?.[0];
    return line && quote !== undefined ? partsOf(line, quote) : undefined;
  };
}

function isBlank(parts: LineParts | undefined): boolean {
  return !parts || (parts.marker === '' && textOf(parts) === '');
}

/** Whether a line without a marker goes on with the paragraph above, whatever its indent. */
function continuesText(parts: LineParts, above: LineParts | undefined): boolean {
  return !isBlank(above) && !OTHER_BLOCK.test(textOf(parts)) && !RULE.test(textOf(parts));
}

function endsList(parts: LineParts, above: LineParts | undefined): boolean {
  return !isBlank(parts) && !parts.marker && !parts.indent && !continuesText(parts, above);
}

/** Every item of the list around a line, in order. */
export function itemsAround(doc: Text, lineNumber: number): Item[] {
  const read = readerFor(doc, lineNumber);
  let number = lineNumber;
  for (let parts = read(number); parts && !endsList(parts, read(number - 1));) parts = read(--number);
  if (number === lineNumber) return [];

  const items: Item[] = [];
  const roots: Item[] = [];
  const open: Item[] = [];
  let fence: string | undefined;
  for (let above, parts; (parts = read(++number)); above = parts) {
    if (number > lineNumber && (endsList(parts, above) || (items.length === 0 && isBlank(parts)))) break;
    // An indented empty line under the cursor was made by Shift+Enter, and belongs to its item.
    if (isBlank(parts) && !(number === lineNumber && parts.indent)) continue;
    const [width, text] = [widthOf(parts), textOf(parts)];
    if (fence) {
      if (!parts.marker && text.startsWith(fence)) fence = undefined;
    } else {
      if (parts.marker || !continuesText(parts, above))
        while (width < (open.at(-1)?.width ?? -Infinity) + LEAST_NESTING) open.pop();
      if (parts.marker) {
        const parent = open.at(-1);
        const siblings = parent?.children ?? roots;
        const item = { ...parts, width, last: number, parent, siblings, children: [] };
        for (const list of [items, siblings, open]) list.push(item);
      }
      fence = FENCE.exec(text)?.[0];
    }
    for (const item of open) item.last = number;
  }
  return items;
}

export function ownerOf(items: Item[], lineNumber: number): Item | undefined {
  return items.findLast(({ line, last }) => line.number <= lineNumber && lineNumber <= last);
}

/** The innermost item that a line belongs to. */
export function itemAt(doc: Text, lineNumber: number): Item | undefined {
  return ownerOf(itemsAround(doc, lineNumber), lineNumber);
}

export function neighbourOf(item: Item, step: 1 | -1): Item | undefined {
  return item.siblings[item.siblings.indexOf(item) + step];
}

/** A numbered item's number, and NaN for a bullet. */
export function numberOf({ marker }: LineParts): number {
  return Number.parseInt(marker, 10);
}

export function withNumber({ marker }: LineParts, number: number): string {
  return marker.replace(/\d+/, String(number));
}
