import { characterBoundary, type Range } from '../text';
import { createTermFinder, type Term, type TermMatch } from './find-terms';

export interface Snippet {
  /** The note's own text, with each run of white space as one space. */
  snippet: string;
  highlights: Range[];
}

export type SnippetMaker = (text: string, bodyOffset: number) => Snippet;

const LENGTH = 200;
/** Context before the first match. */
const LEAD = 50;
/** The best place is chosen among this many first matches. */
const MOST_MATCHES = 60;

export function createSnippetMaker(terms: readonly Term[], patterns: readonly RegExp[] = []): SnippetMaker {
  const find = createTermFinder(terms);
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
    return inProperties.length > 0 || body.trim() === '' ? cut(properties, inProperties) : cut(body, []);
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

/** The first match of the earliest stretch that shows the most different terms. */
function bestStart(matches: TermMatch[]): TermMatch | undefined {
  const variety = matches.map(({ from }, index) => {
    const shown = matches.slice(index).filter(({ to }) => to <= from + LENGTH - LEAD);
    return new Set(shown.map(({ term }) => term)).size;
  });
  return matches[variety.indexOf(Math.max(...variety))];
}

function cut(text: string, matches: TermMatch[]): Snippet {
  const first = bestStart(matches)?.from ?? Math.max(0, text.search(/\S/));
  const leadStart = characterBoundary(text, Math.max(0, first - LEAD));
  const lead = text.slice(leadStart, first);
  const lineStart = lead.lastIndexOf('\n') + 1;
  const startsLine = lineStart > 0 || leadStart === 0;
  const from = leadStart + (startsLine ? lineStart : lead.indexOf(' ') + 1);

  let to = characterBoundary(text, Math.min(text.length, from + LENGTH));
  const goesOn = to < text.length;
  const lastSpace = goesOn ? text.slice(to - 20, to + 1).search(/\s\S*$/) : -1;
  if (lastSpace >= 0) to += lastSpace - 20;

  let snippet = startsLine ? '' : '…';
  let position = from;
  const addUpTo = (end: number): void => {
    snippet = (snippet + text.slice(position, end)).replace(/\s+/g, ' ').trimStart();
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
