import type { TransactionSpec } from '@codemirror/state';
import { editsBetween } from '../../document/edits';
import { contentOf, readRow, type Row, type Table } from './read-table';

/** A row as text. Joined again unchanged, it gives the bytes that it was read from. */
export interface GridRow {
  lead: string;
  cells: string[];
  trail: string;
  /** What stands before the row itself: a quote's marks or a list's indent. */
  prefix: string;
}

export const EMPTY_CELL = '  ';

function textOfRow({ line, start, cells }: Row): GridRow {
  const slice = (from: number, to = line.to): string => line.text.slice(from - line.from, to - line.from);
  return {
    prefix: slice(line.from, start),
    lead: slice(start, cells[0]?.from),
    cells: cells.map(({ from, to }) => slice(from, to)),
    trail: slice(cells.at(-1)?.to ?? line.to),
  };
}

/** A copy of a table to change. Only the rows that are changed are written again. */
export class Grid {
  readonly rows: GridRow[];
  readonly dashes: GridRow;

  constructor(private readonly table: Table) {
    this.rows = table.rows.map(textOfRow);
    this.dashes = textOfRow(table.dashes);
  }

  get width(): number {
    return this.dashes.cells.length;
  }

  /** Gives a row its outer pipes and this many cells, so that any of them can be empty or moved. */
  complete(row: GridRow, width = this.width): string[] {
    const { cells } = row;
    if (!row.lead) [row.lead, cells[0]] = ['|', ` ${cells[0]}`];
    if (!row.trail) [row.trail, cells[cells.length - 1]] = ['|', `${cells.at(-1)?.trimEnd()} `.padEnd(2)];
    while (cells.length < width) cells.push(EMPTY_CELL);
    return cells;
  }

  addRow(index: number): void {
    const cells = this.dashes.cells.map(() => EMPTY_CELL);
    this.rows.splice(index, 0, { prefix: this.dashes.prefix, lead: '|', cells, trail: '|' });
  }

  /** Changes the cells of every row, and of the line of dashes. */
  changeColumns(change: (cells: string[], empty: string) => unknown): void {
    for (const row of this.rows) change(this.complete(row), EMPTY_CELL);
    change(this.complete(this.dashes), ' --- ');
  }

  addColumn(index: number): void {
    this.changeColumns((cells, empty) => cells.splice(index, 0, empty));
  }

  /** The change that writes this grid, with the cursor at the end of a cell, or with its text selected. */
  write(rowIndex: number, column: number, selects = false): TransactionSpec {
    const { table, rows } = this;
    const target = rows[rowIndex] ?? this.dashes;
    if (column >= target.cells.length) this.complete(target);
    const all = rows.toSpliced(1, 0, this.dashes);
    const lines = all.map(({ prefix, lead, cells, trail }) => prefix + lead + cells.join('|') + trail);
    const before = table.rows.toSpliced(1, 0, table.dashes).map(({ line }) => line.text);
    const changes = editsBetween(before.join('\n'), lines.join('\n')).map((edit) => ({
      ...edit,
      from: edit.from + table.from,
      to: edit.to + table.from,
    }));

    const index = all.indexOf(target);
    const from = lines.slice(0, index).reduce((sum, line) => sum + line.length + 1, table.from);
    const text = lines[index] ?? '';
    const row = readRow({ from, to: from + text.length, text }, from + target.prefix.length);
    const content = contentOf(row, row.cells[column] ?? row.line);
    return {
      changes,
      selection: { anchor: selects ? content.from : content.to, head: content.to },
      filter: false,
    };
  }
}
