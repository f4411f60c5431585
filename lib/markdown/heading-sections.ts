import type { BodyTree } from './parse-tree';
import { readHeading } from './scan-body';
import { headingKey } from './syntax/heading';
import { lineStartAt, nextLineStart, type Range } from './text';

/** A heading and what follows it, up to the next heading of its level or above. */
export interface HeadingSection extends Range {
  level: number;
  text: string;
  /** The start of the line under the heading. */
  contentFrom: number;
  /** Inside a quote or a list, where the section ends with its container. */
  contained: boolean;
  parent?: HeadingSection;
}

/** Longer headings are left out of `Parent#Child` paths, which would repeat them for every child. */
const MAX_PARENT_LENGTH = 200;

export function findHeadingSections(text: string, { tree, source }: BodyTree): HeadingSection[] {
  const sections: HeadingSection[] = [];
  const open: HeadingSection[] = [];
  tree.iterate({
    enter(cursor) {
      const heading = cursor.name.includes('Heading') ? readHeading(source, cursor.node) : undefined;
      if (!heading) return !cursor.type.is('LeafBlock');
      const container = cursor.node.parent;
      const contained = container !== null && !container.type.isTop;
      const from = lineStartAt(text, heading.from);
      const endOfLineAt = (end: number): number => nextLineStart(text, Math.max(heading.from, end - 1));
      for (let last; (last = open.at(-1)); open.pop()) {
        const isEnded = last.to <= from || (last.level >= heading.level && (last.contained || !contained));
        if (!isEnded && !(last.contained && !contained)) break;
        last.to = Math.min(last.to, from);
      }
      const section: HeadingSection = {
        ...heading,
        from,
        to: contained ? endOfLineAt(container.to) : text.length,
        contentFrom: endOfLineAt(heading.to),
        contained,
        parent: open.at(-1),
      };
      sections.push(section);
      open.push(section);
      return false;
    },
  });
  return sections;
}

/** Every `Parent#Child` path that ends at a heading, shortest first. Ancestors may be skipped. */
function pathsTo(section: HeadingSection): string[] {
  let paths = [section.text];
  for (let above = section.parent; above; above = above.parent) {
    const { text } = above;
    if (text && text.length <= MAX_PARENT_LENGTH)
      paths = paths.concat(paths.map((path) => `${text}#${path}`));
    if (paths.length >= 32) break;
  }
  return [...new Set(paths)];
}

/** Gives each heading a name that picks it alone: its text, else a path, else `Text[2]`. */
export function sectionNames(sections: HeadingSection[]): string[] {
  const paths = sections.map(pathsTo);
  const counts = new Map<string, number>();
  const positions = paths.map((own) => {
    for (const path of own) counts.set(path, (counts.get(path) ?? 0) + 1);
    return counts.get(own[0] ?? '');
  });
  return sections.map(({ text }, index) => {
    const unique = paths[index]?.find((path) => path !== '' && counts.get(path) === 1);
    let position = String(positions[index]);
    // Another heading's own text may be `Log[2]`, so pad the number until the name is unique.
    while (counts.has(`${text}[${position}]`)) position = `0${position}`;
    return unique ?? `${text}[${position}]`;
  });
}

/** The headings that a name could mean, by the strictest reading that finds any. */
export function matchHeadings(sections: HeadingSection[], name: string): HeadingSection[] {
  const exactly = (path: string): HeadingSection[] =>
    sections.filter((section) => path.endsWith(section.text) && pathsTo(section).includes(path));
  const exact = exactly(name);
  if (exact.length > 0) return exact;

  const numbered = /\[(\d+)\]$/.exec(name);
  const nth = numbered && exactly(name.slice(0, numbered.index))[Number(numbered[1]) - 1];
  if (nth) return [nth];

  const marks = /^(#{1,6}) +/.exec(name);
  const atLevel = marks
    ? exactly(name.slice(marks[0].length)).filter(({ level }) => level === marks[1]?.length)
    : [];
  if (atLevel.length > 0) return atLevel;

  const keys = new Map(sections.map((section) => [section, headingKey(section.text)]));
  const wholeKey = headingKey(name);
  const [own, ...above] = name.split('#').map(headingKey).filter(Boolean).reverse();
  return sections.filter((section) => {
    if (keys.get(section) !== own) return keys.get(section) === wholeKey;
    let matched = 0;
    for (let parent = section.parent; parent; parent = parent.parent)
      if (keys.get(parent) === above[matched]) matched++;
    return matched === above.length;
  });
}
