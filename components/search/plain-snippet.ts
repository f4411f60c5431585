import type { Span } from '../ui/highlighted';

/** Each pattern captures the opening and closing marks of some markup. A snippet may end in the middle of a link. */
const MARKUP = new RegExp(
  [
    /(!?\[\[(?:[^[\]|]*\|)?)[^[\]]*(\]\])/,
    /(!?\[)[^[\]]*(\]\([^()\s]*(?:\)|$))/,
    /(<\/?(?:span|div|button|br|img|a)\b[^<>]*>|(?<=^|\s)#{1,6} |\*\*|%%|`)/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'dg',
);

/** Strips Markdown marks from a snippet, except those that contain a match. */
export function plainSnippet(snippet: string, matches: readonly Span[]): { text: string; spans: Span[] } {
  const holdsMatch = (cut: Span): boolean => matches.some(({ from, to }) => from < cut.to && to > cut.from);
  const cuts = [...snippet.matchAll(MARKUP)].flatMap(({ indices = [] }) => {
    const marks = indices.slice(1).flatMap((group) => (group ? [{ from: group[0], to: group[1] }] : []));
    return marks.some(holdsMatch) ? [] : marks;
  });
  const shifted = (at: number): number =>
    cuts.reduce((position, { from, to }) => (to <= at ? position - (to - from) : position), at);
  return {
    text: cuts.reduceRight((text, { from, to }) => text.slice(0, from) + text.slice(to), snippet),
    spans: matches.map(({ from, to }) => ({ from: shifted(from), to: shifted(to) })),
  };
}
