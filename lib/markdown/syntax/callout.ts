import type { BlockContext, Line, MarkdownConfig } from '@lezer/markdown';

/** Captures the type, the styling metadata after `|`, and the fold sign. */
export const CALLOUT_MARKER = /^\[!([^[\]|\n]{1,100})(?:\|([^[\]\n]{0,200}))?\](?!\()([+-]?)/;

const TYPES = [
  ['note'],
  ['abstract', 'summary', 'tldr'],
  ['info'],
  ['todo'],
  ['tip', 'hint', 'important'],
  ['success', 'check', 'done'],
  ['question', 'help', 'faq'],
  ['warning', 'caution', 'attention'],
  ['failure', 'fail', 'missing'],
  ['danger', 'error'],
  ['bug'],
  ['example'],
  ['quote', 'cite'],
];

/** The type that a callout looks like: `hint` is `tip`, and an unknown one is `note`. */
export function calloutType(written: string): string {
  const name = written.trim().toLowerCase();
  return TYPES.find((names) => names.includes(name))?.[0] ?? 'note';
}

export const calloutSyntax: MarkdownConfig = {
  defineNodes: ['CalloutMarker'],
  parseBlock: [
    {
      name: 'Callout',
      before: 'LinkReference',
      // The title is a paragraph of its own, so a rule under it does not make it a heading.
      parse(cx: BlockContext, line: Line): boolean {
        if (line.next !== 91 || cx.parentType().name !== 'Blockquote' || line.indent >= line.baseIndent + 4)
          return false;
        // Only the line that opens a quote has fewer markers recorded than it has quotes.
        const quotes = Array.from({ length: cx.depth }, (_, depth) => cx.parentType(depth).name).filter(
          (name) => name === 'Blockquote',
        );
        const text = line.text.slice(line.pos);
        const size = line.markers.length < quotes.length ? CALLOUT_MARKER.exec(text)?.[0].length : undefined;
        if (!size) return false;
        const from = cx.lineStart + line.pos;
        const children = [
          cx.elt('CalloutMarker', from, from + size),
          ...cx.parser.parseInline(text.slice(size), from + size),
        ];
        cx.addElement(cx.elt('Paragraph', from, from + text.length, children));
        cx.nextLine();
        return true;
      },
    },
  ],
};
