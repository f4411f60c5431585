import { abbreviate } from '../text';
import { describe } from './check-edit';
import { Draft } from './draft';
import type { LineMeaning } from './line-meanings';

const INDENTED_ITEM = /^[ \t]+(?=(?:[-*+]|\d{1,9}[.)])(?:[ \t]|$))/;
const TABLE_ROW = /^ {0,3}\||\s\|\s/;
const QUOTED_ROW = /^(?:> ?)+(?=\|)/;
const TABLE_HEAD = '|-|\n|-|\n';

/** One way to parse the added text, after `skipped` lines of context. */
interface Reading {
  draft: Draft;
  skipped: number;
}

/** Whole lines that an edit adds. They must parse in the note as they do alone. */
export class AddedText {
  readonly draft: Draft;
  readonly firstLine: string;
  private readonly readings: Reading[];

  /** The text may include frontmatter only if it goes at the very start of the note. */
  constructor(
    readonly text: string,
    opensNote = false,
  ) {
    const alone = (source: string): Draft => new Draft(source, opensNote ? undefined : 0);
    this.draft = alone(text);
    this.firstLine = /^.*\S.*$/m.exec(text.slice(0, 100_000))?.[0] ?? '';
    this.readings = [{ draft: this.draft, skipped: 0 }];

    // A sub-item or a table row parses as one only in a list or table, so also try it in that context.
    const indent = INDENTED_ITEM.exec(this.firstLine)?.[0];
    if (indent)
      this.readings.push({ draft: alone(text.replace(new RegExp(`^${indent}`, 'gm'), '')), skipped: 0 });
    if (this.isTableRow)
      this.readings.push({ draft: alone(TABLE_HEAD + text.replace(/^\r?\n/, '|-|\n')), skipped: 2 });
    const quote = QUOTED_ROW.exec(text)?.[0];
    if (quote) this.readings.push({ draft: alone(`${quote}|-|\n`.repeat(2) + text), skipped: 2 });
  }

  get isTableRow(): boolean {
    return TABLE_ROW.test(this.firstLine) && this.draft.body.tree.topNode.firstChild?.name === 'Paragraph';
  }

  /** Describes how the text would parse differently at `position` in the note than alone, if it would. */
  faultAt(note: Draft, position: number, isNested: boolean): string | undefined {
    const start = note.lines.at(position);
    const differing = this.readings.map(({ draft, skipped }) =>
      draft.meanings.slice(skipped).findIndex((alone, line) => {
        const placed = note.meanings[start + line];
        if (!placed || this.draft.lines.textOf(line).trim() === '') return false;
        // An empty quoted line has no content to compare.
        if (alone.block === '' && placed.block === '' && /^[>\s]+$/.test(this.draft.lines.textOf(line)))
          return false;
        return !isAlike(alone, line + skipped, placed, start + line, start, isNested);
      }),
    );
    const line = Math.max(...differing);
    const placed = note.meanings[start + line];
    if (differing.includes(-1) || !placed) return undefined;
    const origin = Math.min(placed.blockLine, placed.within?.line ?? Infinity);
    const where = origin < start ? ` that starts at line ${origin + 1}` : '';
    return `The new line "${abbreviate(this.draft.lines.textOf(line), 60)}" would become part of ${describe(placed)}${where}.`;
  }
}

/** The containers of a line, with any depth of list counted as one. */
function pathOf({ within }: LineMeaning, isNested: boolean): string {
  const names: string[] = [];
  for (let container = within; container; container = container.parent) {
    const name = container.name.includes('List') ? 'List' : container.name;
    if (name !== 'List' || names.at(-1) !== name) names.push(name);
  }
  if (isNested && names.at(-1) === 'List') names.pop();
  return names.join();
}

function isAlike(
  alone: LineMeaning,
  aloneLine: number,
  placed: LineMeaning,
  placedLine: number,
  start: number,
  isNested: boolean,
): boolean {
  if (alone.block !== placed.block || alone.marks !== placed.marks) return false;
  if (pathOf(alone, isNested) !== pathOf(placed, isNested)) return false;
  const joinsQuote =
    alone.block === 'Paragraph' && alone.within?.name === 'Blockquote' && placed.blockLine < start;
  return joinsQuote || aloneLine - alone.blockLine === placedLine - placed.blockLine;
}
