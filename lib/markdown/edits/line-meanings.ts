/** What each line of a note is, in a form that can be compared before and after an edit. */
import type { SyntaxNodeRef } from '@lezer/common';
import type { BodyTree } from '../parse-tree';
import { isLineBreak, trimmedEnd } from '../text';

export interface Container {
  name: string;
  /** Where it starts, counted from 0. */
  line: number;
  parent: Container | undefined;
}

export interface LineMeaning {
  /** The name of the innermost block's node; `''` for a blank line or frontmatter. */
  block: string;
  /** The line on which that block starts. */
  blockLine: number;
  /** The links, tags, ids and other inline nodes that start on the line. */
  marks: string;
  within: Container | undefined;
  /** The line is all comment, though it may continue a paragraph. */
  isComment: boolean;
}

const CONTAINER = /^(?:BulletList|OrderedList|ListItem|Blockquote|FootnoteDefinition|Table)$/;
const TABLE_LINE = /^Table(?:Header|Row|Delimiter)$/;
/** Nodes that depend only on the lines around them, and so are not compared. */
const INCIDENTAL = /^(?:Document|QuoteMark|HardBreak|CodeText|TableCell)$/;

export class Lines {
  private readonly starts = [0];

  constructor(readonly text: string) {
    for (const { 0: end, index } of text.matchAll(/\r\n?|\n/g)) this.starts.push(index + end.length);
  }

  get count(): number {
    return this.starts.length;
  }

  /** The line that a position is on. */
  at(position: number): number {
    let [low, high] = [0, this.starts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if ((this.starts[middle] ?? 0) <= position) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /** Without the spaces and the line break at its end. */
  textOf(line: number): string {
    const from = this.starts[line] ?? this.text.length;
    return this.text.slice(from, trimmedEnd(this.text, from, this.starts[line + 1] ?? this.text.length));
  }
}

export function lineMeanings(lines: Lines, { tree }: BodyTree): LineMeaning[] {
  const { text } = lines;
  const meanings = Array.from({ length: lines.count }, (_, line): LineMeaning => ({
    block: '',
    blockLine: line,
    marks: '',
    within: undefined,
    isComment: false,
  }));
  const spanOf = ({ from, to }: SyntaxNodeRef): [number, number] => [
    lines.at(from),
    lines.at(Math.max(from, trimmedEnd(text, from, to) - 1)),
  ];
  let within: Container | undefined;
  tree.iterate({
    enter(node) {
      const { name, from, to, type } = node;
      if (INCIDENTAL.test(name)) return;
      const [first, last] = spanOf(node);
      const opening = meanings[first];
      if (CONTAINER.test(name)) {
        within = { name, line: first, parent: within };
        if (opening) opening.within = within;
        return;
      }
      if (type.is('LeafBlock') || (TABLE_LINE.test(name) && node.matchContext(['Table']))) {
        for (const meaning of meanings.slice(first, last + 1))
          Object.assign(meaning, { block: name, blockLine: first, within });
      } else if (opening) opening.marks += `${name}:${last - first} `;

      const startsLine = from === 0 || isLineBreak(text[from - 1]);
      if (name.includes('Comment') && !name.endsWith('Mark') && startsLine) {
        const endsLine = lines.at(to) > last || /^[ \t]*(?:[\r\n]|$)/.test(text.slice(to, to + 200));
        if (endsLine) for (const meaning of meanings.slice(first, last + 1)) meaning.isComment = true;
      }
    },
    leave({ name }) {
      if (CONTAINER.test(name)) within = within?.parent;
    },
  });
  return meanings;
}
