import type { EditorState, StateCommand } from '@codemirror/state';
import { toast } from '../../ui/toasts';
import { commit } from '../text/edit';
import { Grid } from './grid';
import { escapeCell, placeIn, tableAt, type Place } from './read-table';

const MOST_PASTED_CELLS = 50_000;

export function selectionStart(state: EditorState): Place | undefined {
  const { from } = state.selection.main;
  const table = tableAt(state, from);
  return table && placeIn(table, from);
}

/**
 * Fills cells from the first selected one, to the right and down, and adds the rows and columns that this needs.
 * Rows after the first start at `laterColumn`, if it is given.
 */
export function fillCells(rows: string[][], laterColumn?: number): StateCommand {
  return (target) => {
    const place = selectionStart(target.state);
    if (!place) return false;
    const grid = new Grid(place.table);
    const startOf = (index: number): number => (index > 0 ? (laterColumn ?? place.column) : place.column);
    const ends = rows.map((cells, index) => startOf(index) + cells.length);
    const width = ends.reduce((most, end) => Math.max(most, end), 0);
    if (width * rows.length > MOST_PASTED_CELLS) {
      toast(
        `Nothing was pasted: a table takes up to ${MOST_PASTED_CELLS.toLocaleString('en')} cells at once.`,
      );
      return true;
    }
    while (grid.width < width) grid.addColumn(grid.width);
    while (grid.rows.length < place.row + rows.length) grid.addRow(grid.rows.length);
    grid.rows.slice(place.row, place.row + rows.length).forEach((row, index) => {
      const cells = grid.complete(row);
      rows[index]?.forEach(
        (text, column) => (cells[startOf(index) + column] = ` ${escapeCell(text.trim())} `),
      );
    });
    return commit(target, grid.write(place.row + rows.length - 1, (ends.at(-1) ?? width) - 1));
  };
}
