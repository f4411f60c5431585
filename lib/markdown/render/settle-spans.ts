import { findSpans } from '../spans/find-spans';
import { JOINED_LINE, PLAIN_ANGLE, type Span } from '../spans/span';
import { applySplices } from '../text';
import type { RenderContext } from './context';

const STAND_INS = new RegExp(`[${JOINED_LINE}${PLAIN_ANGLE}]`, 'g');

function settled(span: Span, source: string): string {
  switch (span.kind) {
    case 'comment':
      return ' ';
    case 'formula':
      return source
        .slice(span.from, span.to)
        .replace(new RegExp(`\\n(?:[ \\t]*>){0,${span.quotes}}[ \\t]*`, 'g'), JOINED_LINE);
    case 'loose-code':
      return [...span.lines, ''].map((line) => `\n${span.prefix}${line}`).join('');
    case 'stray-tag':
      return PLAIN_ANGLE;
  }
}

/** The text for markdown-it to parse, and which line of `body` each of its lines was. */
export function settleSpans(
  body: string,
  { verbatimHtml }: RenderContext,
): { text: string; sourceLine: (line: number) => number } {
  const source = body.replace(/\r\n?/g, '\n').replace(STAND_INS, '\ufffd');
  const spans = findSpans(source).filter(({ kind }) => !verbatimHtml || kind !== 'stray-tag');
  const joined = spans.filter(({ kind }) => kind === 'comment' || kind === 'formula');
  const sourceLines = [0];
  let next = 0;
  for (let at = source.indexOf('\n'), line = 1; at >= 0; at = source.indexOf('\n', at + 1), line++) {
    while ((joined[next]?.to ?? Infinity) <= at) next++;
    if (at < (joined[next]?.from ?? Infinity)) sourceLines.push(line);
  }
  const splices = spans.map((span) => ({ from: span.from, to: span.to, insert: settled(span, source) }));
  return { text: applySplices(source, splices), sourceLine: (line) => sourceLines[line] ?? line };
}

export function withoutStandIns(html: string): string {
  return html.replace(STAND_INS, (standIn) => (standIn === JOINED_LINE ? '\n' : '&lt;'));
}
