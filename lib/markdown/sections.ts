import { TephraError } from '../errors';
import { findBlocks, type Block } from './blocks';
import { assertParsed } from './density';
import { looksLikeProperties, splitFrontmatter } from './frontmatter';
import { findHeadingSections, matchHeadings, sectionNames, type HeadingSection } from './heading-sections';
import { parseTree, type BodyTree } from './parse-tree';
import { abbreviate, lineNumberAt, lineStartAt, type Range } from './text';
import { findTrailers, ownEnd } from './trailers';

export interface OutlineEntry {
  level: number;
  text: string;
  /** A name for which `findSection` gives this heading and no other. */
  section: string;
}

const MAX_CANDIDATES = 20;

/** Where the Markdown starts. Broken properties are skipped too: a `# comment` there is no section. */
export function markdownOffset(text: string): number {
  const { bodyOffset, yaml } = splitFrontmatter(text);
  const isProse = yaml && !looksLikeProperties(text) && /^[ \t]*[^\s#]/m.test(text.slice(yaml.from, yaml.to));
  return isProse ? 0 : bodyOffset;
}

export function outlineOf(text: string): OutlineEntry[] {
  const body = parseTree(text, markdownOffset(text));
  assertParsed(body);
  const sections = findHeadingSections(text, body);
  const names = sectionNames(sections);
  return sections.map(({ level, text }, index) => ({ level, text, section: names[index] ?? text }));
}

/**
 * The range of a heading with its subsections but without its trailers, or of a block. `section` is a
 * heading's text, `Parent#Child`, `Text[2]` or `^block-id`.
 */
export function findSection(text: string, section: string): Range {
  const body = parseTree(text, markdownOffset(text));
  const found = locateSection(text, section, body);
  if ('id' in found || found.contained) return { from: found.from, to: found.to };
  const content = { from: found.contentFrom, to: found.to };
  return { from: found.from, to: ownEnd(text, content, findTrailers(text, body, content)) };
}

export function locateSection(
  text: string,
  section: string,
  body = parseTree(text, markdownOffset(text)),
): HeadingSection | Block {
  assertParsed(body);
  const headings = findHeadingSections(text, body);
  const matches = matchesOf(body, headings, section);
  const [first, second] = matches;
  if (first && !second) return first;

  const names = sectionNames(headings);
  const nameOf = new Map<Range, string | undefined>(
    headings.map((heading, index) => [heading, names[index]]),
  );
  const wanted = abbreviate(section);
  if (first && 'id' in first) {
    const lines = matches.slice(0, MAX_CANDIDATES).map(({ from }) => lineNumberAt(text, from));
    const message = `Several blocks have the id "${wanted}", at lines ${lines.join(', ')}. Use replace_text to give one another id.`;
    throw new TephraError('invalid_input', message, { lines });
  }
  if (first) {
    const shown = matches.slice(0, MAX_CANDIDATES);
    const candidates = shown.map((match) => nameOf.get(match) ?? '');
    const listed = shown.map(
      ({ from }, index) => `"${abbreviate(candidates[index] ?? '', 200)}" (line ${lineNumberAt(text, from)})`,
    );
    const message = `${matches.length} headings match "${wanted}". Pass one of these as the section: ${listed.join(', ')}.`;
    throw new TephraError('invalid_input', message, { candidates });
  }
  const all = blockIdIn(section) ? findBlocks(body).map(({ id }) => `^${id}`) : names;
  const candidates = all.slice(0, MAX_CANDIDATES).map((name) => abbreviate(name, 200));
  const more = all.length > candidates.length ? ` and ${all.length - candidates.length} more` : '';
  const advice =
    all.length > 0
      ? `It has ${candidates.map((name) => `"${name}"`).join(', ')}${more}.`
      : `It has no ${blockIdIn(section) ? 'block ids' : 'headings'}, so work on the whole note.`;
  throw new TephraError('not_found', `The note has no section "${wanted}". ${advice}`, { candidates });
}

/** What an embed or a preview of `[[Note#anchor]]` shows. Of several matches it takes the first. */
export function embeddedText(text: string, anchor?: string): string | undefined {
  const offset = markdownOffset(text);
  if (!anchor) return text.slice(offset);
  const body = parseTree(text, offset);
  const [match] = matchesOf(body, findHeadingSections(text, body), anchor);
  if (!match) return undefined;
  // A nested list item would read as code with the indent that it has in its list.
  const start = lineStartAt(text, match.from);
  const lines = text.slice(start, match.to);
  const indent = /^[ \t]*/.exec(lines)?.[0] ?? '';
  return lines.slice(indent.length).replaceAll(`\n${indent}`, '\n');
}

function blockIdIn(name: string): string | undefined {
  return /^#?\^([A-Za-z\d-]+)$/.exec(name.trim())?.[1]?.toLowerCase();
}

function matchesOf(body: BodyTree, headings: HeadingSection[], name: string): (HeadingSection | Block)[] {
  const id = headings.some(({ text }) => text === name) ? undefined : blockIdIn(name);
  return id
    ? findBlocks(body).filter((block) => block.id.toLowerCase() === id)
    : matchHeadings(headings, name.trim());
}
