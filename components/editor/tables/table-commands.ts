import type { StateCommand } from '@codemirror/state';
import { commit } from '../text/edit';
import { Grid, type GridRow } from './grid';
import { cursorPlace, type Place } from './read-table';

/** `change` gives the cell that the cursor goes to, or nothing if it cannot be done here. */
function tableCommand(
  change: (grid: Grid, place: Place) => [row: number, column: number] | undefined,
): StateCommand {
  return (target) => {
    const place = cursorPlace(target.state);
    if (!place) return false;
    const grid = new Grid(place.table);
    const cell = change(grid, { ...place, column: Math.min(place.column, grid.width - 1) });
    return !cell || commit(target, grid.write(...cell));
  };
}

function swap(items: unknown[], one: number, other: number): void {
  [items[one], items[other]] = [items[other], items[one]];
}

/** Nothing can go above the header, so a row added there goes below it. */
export function addRow(offset: 0 | 1): StateCommand {
  return tableCommand((grid, { row }) => {
    const index = Math.max(1, row + offset);
    grid.addRow(index);
    return [index, 0];
  });
}

export function addColumn(offset: 0 | 1): StateCommand {
  return tableCommand((grid, { column }) => {
    grid.addColumn(column + offset);
    return [0, column + offset];
  });
}

export const deleteTable: StateCommand = (target) => {
  const table = cursorPlace(target.state)?.table;
  if (!table) return false;
  const insert = new Grid(table).rows[0]?.prefix ?? '';
  const selection = { anchor: table.from + insert.length };
  return commit(target, { changes: { from: table.from, to: table.to, insert }, selection, filter: false });
};

/** Deleting the header makes the next row the header. */
const removeRow = tableCommand((grid, { row, column }) => {
  const [removed] = grid.rows.splice(row, 1);
  const [header] = grid.rows;
  if (row === 0 && header && removed) {
    header.prefix = removed.prefix;
    if (header.cells.length > grid.width)
      grid.changeColumns((cells, empty) => {
        while (cells.length < header.cells.length) cells.push(empty);
      });
    if (header.cells.length < grid.width) grid.complete(header);
  }
  return [Math.min(row, grid.rows.length - 1), column];
});

const removeColumn = tableCommand((grid, { row, column }) => {
  grid.changeColumns((cells) => cells.splice(column, 1));
  return [row, Math.min(column, grid.width - 1)];
});

export const deleteRow: StateCommand = (target) =>
  (cursorPlace(target.state)?.table.rows.length === 1 ? deleteTable : removeRow)(target);

export const deleteColumn: StateCommand = (target) =>
  (cursorPlace(target.state)?.table.dashes.cells.length === 1 ? deleteTable : removeColumn)(target);

export function moveRow(step: 1 | -1): StateCommand {
  return tableCommand((grid, { row, column }) => {
    if (Math.min(row, row + step) < 1 || row + step >= grid.rows.length) return undefined;
    swap(grid.rows, row, row + step);
    return [row + step, column];
  });
}

export function moveColumn(step: 1 | -1): StateCommand {
  return tableCommand((grid, { row, column }) => {
    if (column + step < 0 || column + step >= grid.width) return undefined;
    grid.changeColumns((cells) => swap(cells, column, column + step));
    return [row, column + step];
  });
}

export function alignColumn(side: 'left' | 'center' | 'right'): StateCommand {
  const [left, right] = [side === 'right' ? '' : ':', side === 'left' ? '' : ':'];
  return tableCommand(({ dashes: { cells } }, { row, column }) => {
    const aligned = (rule: string): string =>
      left + '-'.repeat(Math.max(2, rule.length - left.length - right.length)) + right;
    cells[column] = cells[column]?.replace(/[:-]+/, aligned) ?? '';
    return [row, column];
  });
}

const byText = new Intl.Collator(undefined, { numeric: true, sensitivity: 'base' });

/** Numbers sort by value, and empty cells go last. */
export function sortRows(direction: 1 | -1): StateCommand {
  return tableCommand((grid, { column }) => {
    const valueOf = ({ cells }: GridRow): string => cells[column]?.replace(/[*_`[\]]/g, '').trim() ?? '';
    const sorted = grid.rows.splice(1).sort((one, other) => {
      const [a, b] = [valueOf(one), valueOf(other)];
      if (!a || !b) return Number(!a) - Number(!b);
      const difference = Number(a) - Number(b);
      return direction * (Number.isNaN(difference) ? byText.compare(a, b) : difference);
    });
    for (const row of sorted) grid.rows.push(row);
    return [0, column];
  });
}
