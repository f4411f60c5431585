import { FOOTNOTE_DEFINITION, FOOTNOTE_INDENT } from '../syntax/footnote';
import { matchAt } from '../text';

/** A quote, or the indent of a list item's or footnote's content. */
type Container = 'quote' | { least: number; most: number };

/** A place in a line, after the marks of some containers. */
export interface LinePlace {
  /** The next character that is no space. */
  at: number;
  column: number;
  /** The column at which the innermost container's content starts. */
  base: number;
  /** How many of the open containers the line is in. */
  depth: number;
}

const MAX_DEPTH = 64;
const LIST_MARK = /(?:[-*+]|\d{1,9}[.)])(?=[ \t]|$)/y;
const RULE = /([-*_])[ \t]*\1[ \t]*\1[-*_ \t]*$/y;

function skipSpaces(line: string, place: LinePlace): void {
  for (; line[place.at] === ' ' || line[place.at] === '\t'; place.at++)
    place.column += line[place.at] === ' ' ? 1 : 4 - (place.column % 4);
}

/** Steps over a mark and the spaces after it. Returns the column at which the mark ends. */
function skipMark(line: string, place: LinePlace, length: number): number {
  const end = (place.column += length);
  place.at += length;
  skipSpaces(line, place);
  return end;
}

function skipQuoteMark(line: string, place: LinePlace): void {
  place.base = Math.min(skipMark(line, place, 1) + 1, place.column);
}

export function isRule(line: string, at: number): boolean {
  return matchAt(RULE, line, at) !== null;
}

/** Follows the quotes, list items and footnotes that are open, line by line, as CommonMark does. */
export class Containers {
  private readonly open: Container[] = [];

  get depth(): number {
    return this.open.length;
  }

  get quotes(): number {
    return this.open.filter((container) => container === 'quote').length;
  }

  /** What a line needs at its start to be in all of them. */
  get prefix(): string {
    return this.open.map((container) => (container === 'quote' ? '> ' : ' '.repeat(container.most))).join('');
  }

  /** Steps over the marks of the open containers, for as long as the line has them. */
  follow(line: string): LinePlace {
    const place = { at: 0, column: 0, base: 0, depth: 0 };
    skipSpaces(line, place);
    for (const container of this.open) {
      if (container === 'quote') {
        if (line[place.at] !== '>') break;
        skipQuoteMark(line, place);
      } else {
        const indent = place.column - place.base;
        if (indent < container.least && place.at < line.length) break;
        place.base += Math.min(indent, container.most);
      }
      place.depth++;
    }
    return place;
  }

  closeBeyond({ depth }: LinePlace): void {
    this.open.length = depth;
  }

  /** Opens the containers that start at this place, and says whether there were any. */
  enter(line: string, place: LinePlace, isInParagraph: boolean): boolean {
    const before = place.depth;
    while (place.column - place.base < 4 && place.depth < MAX_DEPTH) {
      const container = this.startAt(line, place, isInParagraph && place.depth === before);
      if (!container) break;
      this.open.splice(place.depth++, Infinity, container);
    }
    return place.depth > before;
  }

  private startAt(line: string, place: LinePlace, isInParagraph: boolean): Container | undefined {
    if (line[place.at] === '>') {
      skipQuoteMark(line, place);
      return 'quote';
    }
    const label = line[place.at] === '[' ? matchAt(FOOTNOTE_DEFINITION, line, place.at)?.[0] : undefined;
    if (label) {
      place.base = skipMark(line, place, label.length);
      return FOOTNOTE_INDENT;
    }
    const mark = matchAt(LIST_MARK, line, place.at)?.[0];
    if (!mark || isRule(line, place.at)) return undefined;
    // Only a bullet or a first number, with text after it, starts a list in the middle of a paragraph.
    const isWeak = /^(?!1\D)\d/.test(mark) || line.slice(place.at + mark.length).trim() === '';
    if (isWeak && isInParagraph && place.depth === this.depth) return undefined;

    const end = skipMark(line, place, mark.length);
    const content = place.at === line.length || place.column - end > 4 ? end + 1 : place.column;
    const width = content - place.base;
    place.base = content;
    return { least: width, most: width };
  }
}
