import type { SyntaxNode } from '@lezer/common';
import { decodeHTMLStrict } from 'entities/decode';
import { internalDestination } from './syntax/destination';
import { scanWikilink } from './syntax/wikilink';
import type { Range } from './text';

export interface NoteLink extends Range {
  /** Decoded, without anchor or label; `''` for a link within the note. */
  target: string;
  anchor?: string;
  label?: string;
  embed: boolean;
  /**
   * `card` is a canvas's file card. A reference-style link is its `[name]: target` line, and an HTML one its
   * address.
   */
  style: 'wiki' | 'markdown' | 'html' | 'card';
  /** The target as written. */
  targetRange: Range;
  /** The top-level property that holds the link. */
  property?: string;
}

const ESCAPE_OR_ENTITY = /\\([!-/:-@[-`{-~])|&#?\w{1,32};/g;
/** The first `#` that is not part of an entity, with the backslash that may escape it. */
const ANCHOR_START = /\\?(?<!&(?=#\w{1,8};))#/;

/** Resolves backslash escapes and entities. */
export function unescapeMarkdown(text: string): string {
  return text.replace(ESCAPE_OR_ENTITY, (whole, escaped?: string) => escaped ?? decodeHTMLStrict(whole));
}

export function readWikilink(source: string, node: Range): NoteLink | undefined {
  const link = scanWikilink(source, node.from);
  if (!link) return undefined;
  const { target, anchor, label, embed, from, to, targetRange } = link;
  return { target, anchor, label, embed, from, to, style: 'wiki', targetRange };
}

/** The address of a Link, Image or LinkReference node, as opposed to one in its text. */
export function destinationNode(node: SyntaxNode): SyntaxNode | undefined {
  if (node.name === 'LinkReference') return node.getChild('URL') ?? undefined;
  const opening = node.getChildren('LinkMark')[2];
  return opening && node.getChildren('URL').find((url) => url.from >= opening.to);
}

export function readMarkdownLink(source: string, node: SyntaxNode, url: Range): NoteLink | undefined {
  const angle = source[url.from] === '<' ? 1 : 0;
  const written = source.slice(url.from + angle, url.to - angle);
  const destination = internalDestination(unescapeMarkdown(written));
  if (!destination) return undefined;
  const [open, close] = node.getChildren('LinkMark');
  const hash = written.search(ANCHOR_START);
  return {
    ...destination,
    label: (open && close && source.slice(open.to, close.from)) || undefined,
    embed: node.name === 'Image',
    from: node.from,
    to: node.to,
    style: 'markdown',
    targetRange: { from: url.from + angle, to: url.from + angle + (hash < 0 ? written.length : hash) },
  };
}
