/**
 * Keeps Lezer's inline parsing linear. On its own it rescans a paragraph for every unmatched
 * delimiter, and offers each plain character to every parser in turn.
 */
import type { Element, InlineContext, MarkdownConfig } from '@lezer/markdown';
import { matchAt } from '../text';
import { BARE_URL_START } from './bare-url';

/** After this many marks, a paragraph's pending emphasis is settled and forgotten. */
const MAX_PENDING_MARKS = 200;
/** After this many openers of one kind that never close, the rest of that kind are plain text. */
const MAX_UNCLOSED = 50;

const NEXT_MARK = new RegExp(`[\\\\&\`<*_~[\\]!#$%=^\\n]|${BARE_URL_START.source}`, 'g');
/** Brackets that are neither an inline link nor part of a reference. */
const PLAIN_BRACKETS = /(?<![\]!])\[(?!\^)[^[\]\\`<$%]{0,200}\](?![([])/y;

interface Paragraph {
  settled: Element[];
  marks: number;
  unclosed: Record<string, number>;
  plainCloser: number;
}

/** Parsing is synchronous and paragraphs do not nest, so one at a time is enough. */
let current: Paragraph | undefined;

/**
 * Parses the paragraph in a second context, so that the elements set aside along the way can be added back at
 * the end.
 */
function parseParagraph(cx: InlineContext): number {
  const paragraph: Paragraph = { settled: [], marks: 0, unclosed: {}, plainCloser: -1 };
  current = paragraph;
  try {
    const rest = cx.parser.parseInline(cx.text, cx.offset);
    for (const element of paragraph.settled) cx.addElement(element);
    for (const element of rest) cx.addElement(element);
  } finally {
    current = undefined;
  }
  return cx.end;
}

/** Where the next thing that might be markup starts. */
function skipPlainText(text: string, from: number): number {
  let mark = matchAt(NEXT_MARK, text, from)?.index ?? text.length;
  if (text[mark] !== '\n') return mark;
  if (mark - from < 2 || !text.endsWith('  ', mark)) return mark + 1;
  while (mark > from && text[mark - 1] === ' ') mark--;
  return mark;
}

function countUnclosed(paragraph: Paragraph, opener: string): void {
  paragraph.unclosed[opener] = (paragraph.unclosed[opener] ?? 0) + 1;
}

function guard(cx: InlineContext, position: number): number {
  if (!current) return parseParagraph(cx);
  const { text } = cx;
  const at = position - cx.offset;
  const character = text.charAt(at);
  if (character === '(' && text[at - 1] === ']') countUnclosed(current, ']');
  const mark = skipPlainText(text, at);
  if (mark > at) return cx.offset + mark;
  if (at === current.plainCloser || (current.unclosed[character] ?? 0) >= MAX_UNCLOSED) return position + 1;

  // Lezer takes any `[text]` for a link, and would then refuse the real one in `[see [1]](Note.md)`.
  const brackets = character === '[' ? matchAt(PLAIN_BRACKETS, text, at) : null;
  if (brackets && cx.hasOpenLink) {
    current.plainCloser = at + brackets[0].length - 1;
    return position + 1;
  }
  if (++current.marks > MAX_PENDING_MARKS && (current.marks > 2 * MAX_PENDING_MARKS || !cx.hasOpenLink)) {
    for (const element of cx.takeContent(0)) current.settled.push(element);
    current.marks = 0;
  }
  return -1;
}

/** Must come after every other extension. */
export const inlineBounds: MarkdownConfig = {
  parseInline: [
    { name: 'Guard', before: 'Escape', parse: (cx, _, position) => guard(cx, position) },
    {
      name: 'Unclosed',
      after: 'LinkEnd',
      parse(cx: InlineContext, next: number, position: number): number {
        if (current && next === 96 && cx.char(position - 1) !== 96) countUnclosed(current, '`');
        if (current && next === 60 && /[a-z!?]/i.test(cx.slice(position + 1, position + 2)))
          countUnclosed(current, '<');
        return -1;
      },
    },
  ],
};
