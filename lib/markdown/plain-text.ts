import type { SyntaxNode } from '@lezer/common';
import { destinationNode, unescapeMarkdown } from './read-link';
import { scanWikilink } from './syntax/wikilink';

const HIDDEN =
  /^(?:(?:Header|Emphasis|Code|Strikethrough|Highlight|Quote)Mark|NoteComment|Comment|BlockId|FootnoteReference|Embed)$/;
/** Other tags in a heading are more likely to be text, as in `List<T>`. */
const FORMATTING_TAG =
  /^<\/?(?:a|b|i|u|s|em|strong|span|font|small|big|sub|sup|mark|code|kbd|br|img|center)[\s/>]/;

/** The words that a reader sees in a heading or paragraph, on one line. */
export function plainText(source: string, node: SyntaxNode): string {
  return textOf(source, node).replace(/\s+/g, ' ').trim();
}

function textOf(source: string, node: SyntaxNode): string {
  const { name } = node;
  const written = source.slice(node.from, node.to);
  if (HIDDEN.test(name) || (name === 'HTMLTag' && FORMATTING_TAG.test(written))) return '';
  if (name === 'Escape' || name === 'Entity') return unescapeMarkdown(written);
  if (name === 'Autolink') return written.slice(1, -1);
  if (name === 'Wikilink') {
    const link = scanWikilink(source, node.from);
    return link?.label ?? (link?.target || link?.anchor) ?? written;
  }
  const hasAddress = (name === 'Link' || name === 'Image') && destinationNode(node) !== undefined;
  if (hasAddress && name === 'Image') return '';
  const [open, close] = hasAddress ? node.getChildren('LinkMark') : [];
  const end = close?.from ?? node.to;
  let position = open?.to ?? node.from;
  let text = '';
  for (let child = node.firstChild; child && child.from < end; child = child.nextSibling) {
    if (child.from < position) continue;
    text += source.slice(position, child.from) + textOf(source, child);
    position = child.to;
  }
  return text + source.slice(position, end);
}
