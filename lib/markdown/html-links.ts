import type { SyntaxNode } from '@lezer/common';
import { decodeHTMLStrict } from 'entities/decode';
import type { NoteLink } from './read-link';
import { encodeDestination, internalDestination } from './syntax/destination';
import { applySplices, matchAt, type Range } from './text';

const COMMENT_OR_TAG = /<(?:!--|([a-z][a-z\d-]*)(?=[\s/>]))/gi;
const ATTRIBUTE = /[\s/]*([^\s/>=]+)(?:\s*=\s*(?:"([^"]*)"?|'([^']*)'?|([^\s>]*)))?/dy;
/** These elements hold plain text, even if it looks like tags. */
const RAW_TEXT = /^(?:script|style|textarea)$/;
const ADDRESS_ATTRIBUTES = /^(?:src|srcset|href|xlink:href|poster|background)$/;
/** One candidate of a `srcset`: an address, and then a width or a density up to the comma. */
const CANDIDATE = /([^\s,](?:\S*[^\s,])?)[^,]*/g;
/** The first `?`, or the first `#` that is not part of an entity. */
const PATH_END = /\?|(?<!&(?=#\w{1,8};))#/;

/** Blanks out the `>` marks inside a tag that spans several lines of a quote. */
function withoutQuoteMarks(source: string, node: SyntaxNode): string {
  const blanks = node
    .getChildren('QuoteMark')
    .map(({ from, to }) => ({ from: from - node.from, to: to - node.from, insert: ' '.repeat(to - from) }));
  return applySplices(source.slice(node.from, node.to), blanks);
}

/** Where an attribute's value has addresses. */
function addressesIn(name: string, value: string): Range[] {
  if (name === 'srcset')
    return [...value.matchAll(CANDIDATE)].map(({ index, 1: address = '' }) => ({
      from: index,
      to: index + address.length,
    }));
  return [{ from: value.length - value.trimStart().length, to: value.trimEnd().length }];
}

function readAddress(written: string, from: number, embed: boolean): NoteLink | undefined {
  const pathEnd = written.search(PATH_END);
  const destination = internalDestination(decodeHTMLStrict(written).replace(/^([^#?]*)\?[^#]*/, '$1'));
  if (!destination?.target) return undefined;
  const targetRange = { from, to: from + (pathEnd < 0 ? written.length : pathEnd) };
  return { ...destination, embed, style: 'html', from, to: from + written.length, targetRange };
}

/** The addresses within the vault that the tags of a piece of raw HTML name, as in `<img src="cup.png">`. */
export function readHtmlLinks(source: string, node: SyntaxNode): NoteLink[] {
  const html = withoutQuoteMarks(source, node);
  const links: NoteLink[] = [];
  let position = 0;
  const skipPast = (end: RegExp): void => {
    position = matchAt(end, html, position) ? end.lastIndex : html.length;
  };

  for (let opening; (opening = matchAt(COMMENT_OR_TAG, html, position));) {
    position = COMMENT_OR_TAG.lastIndex;
    const tag = opening[1]?.toLowerCase();
    if (!tag) {
      skipPast(/-->/g);
      continue;
    }
    for (let attribute; (attribute = matchAt(ATTRIBUTE, html, position));) {
      position = ATTRIBUTE.lastIndex;
      const name = attribute[1]?.toLowerCase() ?? '';
      const [start, end] = attribute.indices?.slice(2).find(Boolean) ?? [];
      if (start === undefined || !(ADDRESS_ATTRIBUTES.test(name) || (tag === 'object' && name === 'data')))
        continue;
      const value = html.slice(start, end);
      for (const { from, to } of addressesIn(name, value)) {
        const link = readAddress(
          value.slice(from, to),
          node.from + start + from,
          tag !== 'a' && tag !== 'area',
        );
        if (link) links.push(link);
      }
    }
    if (RAW_TEXT.test(tag)) skipPast(new RegExp(`</${tag}`, 'gi'));
  }
  return links;
}

/** Safe in any attribute, quoted or not. Spaces stay plain only where the old address had them so. */
export function encodeAddress(path: string, written: string): string {
  return encodeDestination(path, written.includes(' ')).replace(
    /['=,&]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );
}
