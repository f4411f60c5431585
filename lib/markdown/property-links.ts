import { isMap, isScalar, isSeq, type ParsedNode, type Scalar } from 'yaml';
import { parseTree } from './parse-tree';
import type { Properties } from './properties';
import { readWikilink, type NoteLink } from './read-link';
import { scanBody } from './scan-body';
import type { Range } from './text';
import { keyName, scalarText } from './yaml/read-yaml';

/** A string in the frontmatter that holds links. Its range includes its quotes. */
export interface LinkedValue extends Range {
  property: string;
  value: string;
  quotes: Scalar.Type | undefined;
  /** Their offsets are into `value`, which can differ from the source because of escapes and folded lines. */
  links: NoteLink[];
}

export function linkedValues(text: string, { tree, yaml }: Properties): LinkedValue[] {
  const source = yaml ? text.slice(yaml.from, yaml.to) : '';
  const root = /\[\[|\]\(|\\/.test(source) ? tree?.() : undefined;
  if (!root || !yaml) return [];
  const values: LinkedValue[] = [];
  const visit = (node: ParsedNode | null, property: string): void => {
    if (isSeq(node)) for (const item of node.items) visit(item, property);
    if (isMap(node)) for (const { value } of node.items) visit(value, property);
    if (!isScalar(node)) return;
    const value = scalarText(node);
    const links = linksIn(value);
    const [from, to] = [yaml.from + node.range[0], yaml.from + node.range[1]];
    if (links.length > 0) values.push({ property, value, quotes: node.type, links, from, to });
  };
  for (const { key, value } of root.items) visit(value, keyName(key, source));
  return values;
}

/**
 * Links with offsets into the note. If YAML escapes make a link's source differ, it gets the range of its whole
 * value.
 */
export function propertyLinks(text: string, properties: Properties): NoteLink[] {
  return linkedValues(text, properties).flatMap(({ property, value, links, from, to }) => {
    const written = text.slice(from, to);
    let position = 0;
    return links.map((link) => {
      const at = written.indexOf(value.slice(link.from, link.to), position);
      if (at < 0) return { ...link, property, from, to, targetRange: { from, to } };
      position = at + link.to - link.from;
      const shift = from + at - link.from;
      const targetRange = { from: link.targetRange.from + shift, to: link.targetRange.to + shift };
      return { ...link, property, from: link.from + shift, to: link.to + shift, targetRange };
    });
  });
}

export function linksIn(value: string): NoteLink[] {
  if (!value.includes('[[') && !value.includes('](')) return [];
  const only = readWikilink(value, { from: 0, to: value.length });
  return only?.to === value.length ? [only] : scanBody(parseTree(value)).links;
}
