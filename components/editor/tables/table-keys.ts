import {
  EditorSelection,
  type EditorState,
  type StateCommand,
  type TransactionSpec,
} from '@codemirror/state';
import type { Command, EditorView } from '@codemirror/view';
import type { Range } from '@/lib/markdown/text';
import { caretAt } from '../preview/clicked-offset';
import { commit, type Target } from '../text/edit';
import { drawnPlace, drawTable } from './drawn-tables';
import { Grid } from './grid';
import { contentOf, cursorPlace, shownOf, type Place, type Table } from './read-table';
import { deleteRow } from './table-commands';

function go({ state, dispatch }: Target, spec: TransactionSpec): true {
  dispatch(state.update({ ...spec, effects: drawTable.of(null), scrollIntoView: true, userEvent: 'input' }));
  return true;
}

function shownAt(state: EditorState, { table, row, column }: Place): Range {
  const found = table.rows[row] ?? table.dashes;
  return shownOf(state, found, found.cells[column] ?? found.line);
}

function isEmptyRow({ table, row }: Place): boolean {
  return row > 0 && /^[\s>|]*$/.test(table.rows[row]?.line.text ?? '');
}

/** Moves to the line above or below a table, and makes one if the note has none. */
export function leaving({ doc }: EditorState, { from, to }: Table, step: 1 | -1): TransactionSpec {
  if (step > 0)
    return { changes: to === doc.length ? { from: to, insert: '\n' } : [], selection: { anchor: to + 1 } };
  const startsBody = from === 0 || doc.lineAt(from - 1).text.trim() === '---';
  return startsBody
    ? { changes: { from, insert: '\n' }, selection: { anchor: from } }
    : { selection: { anchor: from - 1 } };
}

/** Tab and Shift+Tab select the next or previous cell's text. Tab in the last cell adds a row. */
export function toNextCell(step: 1 | -1): StateCommand {
  return (target) => {
    const place = cursorPlace(target.state);
    if (!place) return false;
    const grid = new Grid(place.table);
    const { width, rows } = grid;
    const isOnDashes =
      target.state.doc.lineAt(target.state.selection.main.head).from === place.table.dashes.line.from;
    const column = isOnDashes ? width - 1 : Math.min(place.column, width - 1);
    const index = Math.max(0, place.row * width + column + step);
    if (index >= rows.length * width) grid.addRow(rows.length);
    return go(target, grid.write(Math.floor(index / width), index % width, true));
  };
}

/** Enter goes to the cell below, adding a row after the last. In an empty last row it leaves the table. */
export const toCellBelow: StateCommand = (target) => {
  const { state } = target;
  const place = drawnPlace(state);
  if (!place) return false;
  const { table, row, column } = place;
  const last = table.rows.at(-1);
  if (row === table.rows.length - 1 && last && isEmptyRow(place)) {
    const quote = last.line.text.slice(0, last.start - last.line.from);
    const insert = `${quote.trimEnd()}\n${quote}`;
    const changes = { from: last.line.from, to: table.to, insert };
    return go(target, { changes, selection: { anchor: last.line.from + insert.length }, filter: false });
  }
  const grid = new Grid(table);
  if (row === table.rows.length - 1) grid.addRow(row + 1);
  return go(target, grid.write(row + 1, Math.min(column, grid.width - 1)));
};

export const breakCellLine: StateCommand = (target) =>
  drawnPlace(target.state) !== undefined && commit(target, target.state.replaceSelection('<br>'));

export const deleteEmptyRow: StateCommand = (target) => {
  const place = drawnPlace(target.state);
  return place?.column === 0 && target.state.selection.main.empty && isEmptyRow(place) && deleteRow(target);
};

export function toCellEdge(edge: 'from' | 'to', extend: boolean): StateCommand {
  return ({ state, dispatch }) => {
    const place = drawnPlace(state);
    if (!place) return false;
    const head = shownAt(state, place)[edge];
    dispatch(
      state.update({
        selection: { anchor: extend ? state.selection.main.anchor : head, head },
        scrollIntoView: true,
      }),
    );
    return true;
  };
}

/** The position one line up or down within a cell whose text wraps. */
function withinCell(view: EditorView, { from, to }: Range, step: 1 | -1): number | undefined {
  const { head } = view.state.selection.main;
  const at = view.coordsAtPos(head, head === from ? 1 : -1);
  const edge = view.coordsAtPos(step > 0 ? to : from, step > 0 ? -1 : 1);
  if (from === to || !at || !edge || Math.abs(edge.top - at.top) < (at.bottom - at.top) / 2) return undefined;
  const caret = caretAt(at.left, (at.top + at.bottom) / 2 + step * (at.bottom - at.top) * 1.25);
  const next =
    caret && view.contentDOM.contains(caret.node) ? view.posAtDOM(caret.node, caret.offset) : undefined;
  return next !== undefined && next !== head && from <= next && next <= to ? next : undefined;
}

export function moveVertically(step: 1 | -1): Command {
  return (view) => {
    const { state } = view;
    const place = drawnPlace(state);
    if (!place) return false;
    const row = place.table.rows[place.row + step];
    const cell = row && (row.cells[place.column] ?? row.cells.at(-1));
    const position =
      withinCell(view, shownAt(state, place), step) ?? (row && cell && contentOf(row, cell).to);
    const spec =
      position === undefined
        ? leaving(state, place.table, step)
        : { selection: EditorSelection.cursor(position) };
    view.dispatch({ ...spec, scrollIntoView: true, userEvent: 'select', filter: false });
    return true;
  };
}
