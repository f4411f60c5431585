import { InlineContext, type MarkdownConfig } from '@lezer/markdown';
import { scanCjkMarks } from './cjk-marks';

const STRIKETHROUGH = { resolve: 'Strikethrough', mark: 'StrikethroughMark' };
const PUNCTUATION = /[\p{P}\p{S}]/u;

/** GFM's own parser keeps its delimiter private, and both ends of a pair must use the same one. */
function strikethrough(cx: InlineContext, next: number, from: number): number {
  if (next !== 126 || cx.char(from + 1) !== 126 || cx.char(from + 2) === 126) return -1;
  const [before, after] = [cx.slice(from - 1, from), cx.slice(from + 2, from + 3)];
  const faces = (inner: string, outer: string): boolean =>
    /\S/.test(inner) && (!PUNCTUATION.test(inner) || !/\S/.test(outer) || PUNCTUATION.test(outer));
  const { opens, closes } = scanCjkMarks(cx.text, from - cx.offset, from + 2 - cx.offset) ?? {
    opens: faces(after, before),
    closes: faces(before, after),
  };
  return cx.addDelimiter(STRIKETHROUGH, from, from + 2, opens, closes);
}

/** Must come after GFM's Strikethrough, whose parser it replaces. */
export const cjkEmphasisSyntax: MarkdownConfig = {
  parseInline: [
    { name: 'Strikethrough', parse: strikethrough },
    {
      name: 'CjkEmphasis',
      before: 'Emphasis',
      parse(cx: InlineContext, next: number, from: number): number {
        if (next !== 42) return -1;
        let to = from + 1;
        while (cx.char(to) === 42) to++;
        const marks = scanCjkMarks(cx.text, from - cx.offset, to - cx.offset);
        return marks
          ? cx.addDelimiter(InlineContext.emphasisAsterisk, from, to, marks.opens, marks.closes)
          : -1;
      },
    },
  ],
};
