import { characterBoundary, type Range } from '../text';
import { createTermFinder, type Term, type TermFinder, type TermMatch } from './find-terms';

export interface Snippet {
  /** The note's own text, with each run of white space as one space. */
  snippet: string;
  highlights: Range[];
}

/** What a snippet should show. */
export interface Sought {
  terms: readonly Term[];
  /** Global patterns. */
  patterns?: readonly RegExp[];
  /** Skip the frontmatter, where a match such as a tag's would make a useless snippet. */
  bodyOnly?: boolean;
}

export type SnippetMaker = (text: string, bodyOffset: number) => Snippet;

const LENGTH = 200;
/** Context before the first match. */
const LEAD = 50;
/** The best place is chosen among this many first matches. */
const MOST_MATCHES = 60;
/** In a longer text, any match will do for a snippet. */
const LONG_TEXT = 8000;

export function createSnippetMaker({ terms, patterns = [], bodyOnly }: Sought): SnippetMaker {
  const [findAll, findHastily] = [createTermFinder(terms), createTermFinder(terms, { hastily: true })];
  const find: TermFinder = (text, limit) => {
    const found = text.length > LONG_TEXT ? findHastily(text, limit) : [];
    return found.length > 0 ? found : findAll(text, limit);
  };
  const matchesIn = (text: string): TermMatch[] =>
    patterns
      .flatMap((pattern, index) => patternMatches(text, pattern, terms.length + index))
      .concat(find(text, MOST_MATCHES))
      .sort((a, b) => a.from - b.from);

  return (text, bodyOffset) => {
    const body = text.slice(bodyOffset);
    const inBody = matchesIn(body);
    if (inBody.length > 0) return cut(body, inBody);
    const properties = text.slice(0, bodyOffset).replace(/^---|---\s*$/g, '');
    const inProperties = matchesIn(properties);
    return (inProperties.length > 0 && !bodyOnly) || body.trim() === ''
      ? cut(properties, inProperties)
      : cut(body, []);
  };
}

function patternMatches(text: string, pattern: RegExp, term: number): TermMatch[] {
  const matches: TermMatch[] = [];
  let tried = 0;
  for (const { index, 0: found } of text.matchAll(pattern)) {
    if (found) matches.push({ from: index, to: index + found.length, term });
    if (++tried >= MOST_MATCHES) break;
  }
  return matches;
}

/** The first match of the earliest stretch that shows the most different terms, outside addresses. */
function bestStart(text: string, matches: TermMatch[]): TermMatch | undefined {
  const readable = matches.filter((match) => !isInAddress(text, match));
  const variety = readable.map(({ from }, index) => {
    const shown = new Set<number>();
    for (let next = index, match; (match = readable[next]) && match.to <= from + LENGTH - LEAD; next++)
      shown.add(match.term);
    return shown.size;
  });
  return readable[variety.indexOf(Math.max(...variety))] ?? matches[0];
}

function isInAddress(text: string, { from }: Range): boolean {
  const before = text.slice(Math.max(0, from - 300), from);
  const word = before.slice(Math.max(before.lastIndexOf(' '), before.lastIndexOf('\n')) + 1);
  return word.includes('://') || word.includes('](');
}

function cut(text: string, matches: TermMatch[]): Snippet {
  const first = bestStart(text, matches)?.from ?? Math.max(0, text.search(/\S/));
  // Near the end of the text there is room for more before the match.
  const leadStart = characterBoundary(text, Math.max(0, Math.min(first - LEAD, text.length - LENGTH)));
  const lead = text.slice(leadStart, first);
  const lineStart = lead.lastIndexOf('\n') + 1;
  const startsLine = lineStart > 0 || leadStart === 0;
  const from = leadStart + (startsLine ? lineStart : lead.indexOf(' ') + 1);

  let to = characterBoundary(text, Math.min(text.length, from + LENGTH));
  to = matches.find((match) => match.from > first && match.from < to && match.to > to)?.from ?? to;
  const goesOn = to < text.length;
  const lastSpace = goesOn && to > first + 20 ? text.slice(to - 20, to + 1).search(/\s\S*$/) : -1;
  if (lastSpace >= 0) to += lastSpace - 20;

  let snippet = startsLine ? '' : '…';
  let position = from;
  const addUpTo = (end: number): void => {
    const piece = text.slice(position, end).replace(/\s+/g, ' ');
    snippet += snippet === '' || snippet.endsWith(' ') ? piece.trimStart() : piece;
    position = end;
  };
  const highlights: Range[] = [];
  for (const match of matches) {
    if (match.from < position || match.from >= to) continue;
    addUpTo(match.from);
    const start = snippet.length;
    addUpTo(Math.min(match.to, to));
    if (snippet.trimEnd().length > start) highlights.push({ from: start, to: snippet.trimEnd().length });
  }
  addUpTo(to);
  return { snippet: snippet.trimEnd() + (goesOn ? '…' : ''), highlights };
}
