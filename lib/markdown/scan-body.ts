import type { SyntaxNode } from '@lezer/common';
import { readHtmlLinks } from './html-links';
import type { BodyTree } from './parse-tree';
import { destinationNode, readMarkdownLink, readWikilink, type NoteLink } from './read-link';
import { headingText } from './syntax/heading';
import type { Range } from './text';

export interface Heading extends Range {
  level: number;
  text: string;
}

export interface BodyStructure {
  links: NoteLink[];
  /** Every use, without `#`. */
  tags: string[];
  headings: Heading[];
}

const HEADING = /^(?:ATX|Setext)Heading(\d)$/;

export function readHeading(source: string, node: SyntaxNode): Heading | undefined {
  const level = Number(HEADING.exec(node.name)?.[1]);
  if (!level) return undefined;
  const [first, second] = node.getChildren('HeaderMark');
  const [from, to] = node.name.startsWith('ATX')
    ? [first?.to, second?.from ?? node.to]
    : [node.from, first?.from];
  return { level, text: headingText(source.slice(from, to)), from: node.from, to: node.to };
}

export function scanBody({ tree, source }: BodyTree): BodyStructure {
  const found: BodyStructure = { links: [], tags: [], headings: [] };
  // A hash in a link's text is no tag, and nothing in an image's description is shown as markup.
  let linkEnd = 0;
  tree.iterate({
    enter(cursor) {
      const { name, from, to } = cursor;
      if (name === 'Wikilink' || name === 'Embed') {
        const link = readWikilink(source, cursor);
        if (link) found.links.push(link);
        return false;
      }
      if (name === 'Link' || name === 'Image' || name === 'LinkReference') {
        const url = destinationNode(cursor.node);
        if (!url) return true;
        const link = readMarkdownLink(source, cursor.node, url);
        if (link) found.links.push(link);
        linkEnd = Math.max(linkEnd, to);
        return name === 'Link';
      }
      if (name === 'HTMLBlock' || name === 'HTMLTag')
        for (const link of readHtmlLinks(source, cursor.node)) found.links.push(link);
      if (name === 'Tag' && from >= linkEnd) found.tags.push(source.slice(from + 1, to));
      const heading = name.includes('Heading') ? readHeading(source, cursor.node) : undefined;
      if (heading) found.headings.push(heading);
      return true;
    },
  });
  return found;
}
