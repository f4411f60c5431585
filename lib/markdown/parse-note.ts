import { isScalar } from 'yaml';
import type { Warning } from '../shapes/notes';
import { TOO_DENSE } from './density';
import type { FrontmatterLimits } from './frontmatter';
import { parseTree } from './parse-tree';
import { foldName, nameOf, withoutNoteExtension } from './paths';
import { readProperties, type Properties } from './properties';
import { propertyLinks } from './property-links';
import type { NoteLink } from './read-link';
import { scanBody, type Heading } from './scan-body';
import { markdownOffset } from './sections';
import { abbreviate } from './text';
import { openingHeading } from './title';
import type { Metadata } from './yaml/read-yaml';

export type { FrontmatterLimits, Heading, NoteLink };

export interface ParsedNote {
  title: string;
  metadata: Metadata;
  bodyOffset: number;
  /** Without `#`, and unique ignoring case. */
  tags: string[];
  aliases: string[];
  /** Links within the vault, in the order of the text. */
  links: NoteLink[];
  headings: Heading[];
  warnings: Warning[];
}

/** A title is shown in every list, and a heading can be as long as its note. */
const MAX_TITLE_LENGTH = 1000;

export function parseNote(path: string, text: string, limits?: FrontmatterLimits): ParsedNote {
  const properties = readProperties(text, limits);
  const { metadata, bodyOffset, warnings } = properties;
  const body = parseTree(text, bodyOffset);
  const { links, tags, headings } = scanBody(body);
  const title =
    titleProperty(properties) || openingHeading(body, bodyOffset || markdownOffset(text), metadata);
  return {
    title: title ? abbreviate(title, MAX_TITLE_LENGTH) : withoutNoteExtension(nameOf(path)),
    metadata,
    bodyOffset,
    tags: unique([...propertyTags(metadata), ...tags]),
    aliases: unique(listProperty(metadata, /^alias(?:es)?$/i, /,/)),
    links: [...propertyLinks(text, properties), ...links],
    headings,
    warnings: body.isUnparsed ? [...warnings, { code: 'too_dense', message: TOO_DENSE }] : warnings,
  };
}

function titleProperty({ tree, metadata }: Properties): string {
  if (typeof metadata.title === 'string') return metadata.title.replace(/\s+/g, ' ').trim();
  // A numeric title is kept as typed, so `1.10` does not become `1.1`.
  const node = metadata.title == null ? undefined : tree?.()?.get('title', true);
  return isScalar(node) ? (node.source ?? '') : '';
}

function propertyTags(metadata: Metadata): string[] {
  return listProperty(metadata, /^tags?$/i, /[,\s]/).map((tag) => tag.replace(/^#/, ''));
}

/** The entries of a list, or of the single string that older notes have in its place. */
function listProperty(metadata: Metadata, name: RegExp, separator: RegExp): string[] {
  return Object.entries(metadata)
    .filter(([key]) => name.test(key))
    .flatMap(([, value]): unknown[] => (typeof value === 'string' ? value.split(separator) : [value].flat()))
    .filter((entry) => typeof entry !== 'object')
    .map((entry) => String(entry).trim());
}

function unique(names: string[]): string[] {
  const seen = new Set(['']);
  return names.filter((name) => seen.size < seen.add(foldName(name)).size);
}
