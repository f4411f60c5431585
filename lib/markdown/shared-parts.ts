/** Definitions and plugin data: they stand in one section, but belong to the whole note. */
import type { SyntaxNodeRef } from '@lezer/common';
import type { BodyTree } from './parse-tree';
import { foldName } from './paths';
import { trimmedEnd, type Range } from './text';

export interface SharedPart extends Range {
  /** A footnote or link definition, or a comment in which a plugin keeps its data. */
  kind: 'definition' | 'data';
  /** Only one part with a given key takes effect. A definition's key is its label, such as `[^1]`. */
  key: string;
}

/** Kanban's settings and Excalidraw's drawing are both a fenced block inside a comment. */
const PLUGIN_DATA =
  /^%%\s*(kanban:settings|#{1,2} (?:Drawing|Excalidraw Data|Text Elements))[^]*[\r\n](?:```|~~~)/;
const LABEL = /\[[^[\]]{1,1000}\]/g;

function labelKey(label: string): string {
  return foldName(label).replace(/\s+/g, ' ');
}

export function sharedPartOf(text: string, node: SyntaxNodeRef): SharedPart | undefined {
  const { name, from } = node;
  if (name === 'FootnoteDefinition' || name === 'LinkReference') {
    const label = text.slice(from, text.indexOf(']:', from) + 1);
    return { kind: 'definition', key: labelKey(label), from, to: trimmedEnd(text, from, node.to) };
  }
  const isComment = name === 'NoteComment' || name === 'NoteCommentBlock';
  const key = isComment ? PLUGIN_DATA.exec(text.slice(from, node.to))?.[1] : undefined;
  return key ? { kind: 'data', key, from, to: trimmedEnd(text, from, node.to) } : undefined;
}

export function findSharedParts(text: string, { tree }: BodyTree): SharedPart[] {
  const parts: SharedPart[] = [];
  if (!text.includes(']:') && !text.includes('%%')) return parts;
  tree.iterate({
    enter(node) {
      const part = sharedPartOf(text, node);
      if (part) parts.push(part);
      return !part;
    },
  });
  return parts;
}

/** The keys of the definitions that a text may be citing. */
export function citedIn(text: string): Set<string> {
  const cited = new Set<string>();
  for (const { 0: label, index } of text.matchAll(LABEL)) {
    const isDefinition =
      text[index + label.length] === ':' && (index === 0 || /[\r\n]/.test(text.charAt(index - 1)));
    if (!isDefinition) cited.add(labelKey(label));
  }
  return cited;
}
