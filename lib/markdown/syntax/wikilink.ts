import type { InlineContext, MarkdownConfig } from '@lezer/markdown';
import type { Range } from '../text';

export interface Wikilink extends Range {
  embed: boolean;
  target: string;
  anchor?: string;
  label?: string;
  /** The target alone, without the spaces around it. */
  targetRange: Range;
  /** The `|`, or the `\|` of a table, before the label. */
  separator?: Range;
}

const MAX_LENGTH = 4096;

/** Reads `[[target#anchor|label]]`, or the same after `!`. */
export function scanWikilink(text: string, from: number): Wikilink | undefined {
  const embed = text[from] === '!';
  const start = from + (embed ? 3 : 2);
  if (!text.startsWith('[[', start - 2)) return undefined;
  const end = contentEnd(text, start);
  if (end < 0) return undefined;

  const content = text.slice(start, end);
  const pipe = content.indexOf('|');
  const destination = pipe < 0 ? content : content.slice(0, content[pipe - 1] === '\\' ? pipe - 1 : pipe);
  const hash = destination.indexOf('#');
  const written = hash < 0 ? destination : destination.slice(0, hash);
  const target = written.trim();
  const anchor = hash < 0 ? '' : destination.slice(hash + 1).trim();
  if (!target && !anchor) return undefined;

  const targetFrom = start + written.indexOf(target);
  const label =
    pipe < 0
      ? ''
      : content
          .slice(pipe + 1)
          .replaceAll('\\|', '|')
          .trim();
  return {
    from,
    to: end + 2,
    embed,
    target,
    anchor: anchor || undefined,
    label: label || undefined,
    targetRange: { from: targetFrom, to: targetFrom + target.length },
    separator: pipe < 0 ? undefined : { from: start + destination.length, to: start + pipe + 1 },
  };
}

/** Stopping at the next `[[` keeps a run of openers linear. Single brackets may be part of a name. */
function contentEnd(text: string, start: number): number {
  let open = 0;
  for (let at = start; at < Math.min(text.length, start + MAX_LENGTH); at++) {
    const character = text[at];
    if (character === '\n' || (character === '[' && text[at + 1] === '[')) return -1;
    if (character === '[') open++;
    if (character !== ']') continue;
    if (text[at + 1] === ']') {
      // In `[[[Tea]]]` the outer pair is plain text.
      if (open > 0 && text[start] === '[' && !text.slice(start, at).includes(']')) return -1;
      if (open === 0 || text[at + 2] !== ']') return at;
    }
    open = Math.max(0, open - 1);
  }
  return -1;
}

export const wikilinkSyntax: MarkdownConfig = {
  defineNodes: ['Wikilink', 'Embed', 'WikilinkMark', 'WikilinkTarget', 'WikilinkLabel'],
  parseInline: [
    {
      name: 'Wikilink',
      before: 'Link',
      parse(cx: InlineContext, next: number, position: number): number {
        const link = next === 91 || next === 33 ? scanWikilink(cx.text, position - cx.offset) : undefined;
        if (!link) return -1;
        const { from, to, embed, separator } = link;
        const [start, end] = [from + (embed ? 3 : 2), to - 2];
        const parts: [string, number, number][] = [
          ['WikilinkMark', from, start],
          ['WikilinkTarget', start, separator?.from ?? end],
        ];
        if (separator)
          parts.push(['WikilinkMark', separator.from, separator.to], ['WikilinkLabel', separator.to, end]);
        parts.push(['WikilinkMark', end, to]);
        const children = parts.map(([name, a, b]) => cx.elt(name, cx.offset + a, cx.offset + b));
        return cx.addElement(cx.elt(embed ? 'Embed' : 'Wikilink', position, cx.offset + to, children));
      },
    },
  ],
};
