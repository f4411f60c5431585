import type { InlineContext, MarkdownConfig } from '@lezer/markdown';

const DELIMITER = { resolve: 'Highlight', mark: 'HighlightMark' };

/** What the `==` at `from` can do. Longer runs, and a pair between spaces, are plain text. */
export function scanHighlightMark(
  text: string,
  from: number,
): { opens: boolean; closes: boolean } | undefined {
  const [before, after] = [text.charAt(from - 1), text.charAt(from + 2)];
  if (!text.startsWith('==', from) || before === '=' || after === '=') return undefined;
  return { opens: /\S/.test(after), closes: /\S/.test(before) };
}

export const highlightSyntax: MarkdownConfig = {
  defineNodes: ['Highlight', 'HighlightMark'],
  parseInline: [
    {
      name: 'Highlight',
      parse(cx: InlineContext, next: number, from: number): number {
        const mark = next === 61 ? scanHighlightMark(cx.text, from - cx.offset) : undefined;
        return mark ? cx.addDelimiter(DELIMITER, from, from + 2, mark.opens, mark.closes) : -1;
      },
    },
  ],
};
