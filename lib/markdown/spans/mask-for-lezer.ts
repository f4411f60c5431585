import { applySplices } from '../text';
import { findSpans } from './find-spans';
import { JOINED_LINE, PLAIN_ANGLE, type Span } from './span';

/** Both texts have the length of the original, so the same offsets work in all three. */
export interface Masked {
  /** What Lezer is to parse. */
  input: string;
  /** The text to read nodes from: as written, but with `\n` for line ends and long comments blank. */
  source: string;
  spans: Span[];
}

export function maskOf(span: Span): string {
  const length = span.to - span.from;
  switch (span.kind) {
    case 'comment':
      return ' '.repeat(length);
    case 'formula':
      return JOINED_LINE.padEnd(length);
    case 'loose-code':
      return `\n${span.prefix}`.padStart(length);
    case 'stray-tag':
      return PLAIN_ANGLE;
  }
}

/** `head` comes before the body, and is left as it is. */
export function maskForLezer(body: string, head = ''): Masked {
  const text = inLezersTerms(body);
  const spans = findSpans(text).map((span) => ({
    ...span,
    from: span.from + head.length,
    to: span.to + head.length,
  }));
  const masked = (some: Span[]): string =>
    applySplices(
      head + text,
      some.map((span) => ({ from: span.from, to: span.to, insert: maskOf(span) })),
    );
  const comments = spans.filter(({ kind }) => kind === 'comment');
  const source = masked(comments);
  return { input: comments.length === spans.length ? source : masked(spans), source, spans };
}

/** Lezer knows only `\n`, and misses a table whose `|---|` line has spaces after its last pipe. */
export function inLezersTerms(body: string): string {
  const lines = body.replaceAll('\r\n', ' \n').replaceAll('\r', '\n');
  if (!/\|[ \t]/.test(lines)) return lines;
  return lines.replace(/^[ \t>|:-]+$/gm, (line) => {
    const marks = line.trimEnd();
    return marks.endsWith('|') ? `${marks.slice(0, -1).padEnd(line.length - 1)}|` : line;
  });
}
