import type { EditorState, StateCommand } from '@codemirror/state';
import { isDrawn } from './drawn-tables';
import { fillCells, selectionStart } from './fill-cells';
import { contentOf, placeIn, type Place } from './read-table';

interface Copied {
  text: string;
  rows: string[][];
  /** The column of the first cell. Later rows start at the table's first. */
  column: number;
  /** Whether the selection left out some of its first cell, and of its last. */
  isPartial: [boolean, boolean];
}

/** The clipboard's text does not say which of its pipes were hidden ones, so the last copy is kept as cells too. */
let copied: Copied | undefined;

function textAt(state: EditorState, { table, row, column }: Place, from = 0, to = Infinity): string {
  const found = table.rows[row];
  const cell = found?.cells[column];
  if (!found || !cell) return '';
  const content = contentOf(found, cell);
  const start = Math.max(from, content.from);
  return state.sliceDoc(start, Math.max(start, Math.min(to, content.to)));
}

/** The text to copy. Whole rows get their outer pipes, which no selection of cells can reach. */
export function copyCells(text: string, state: EditorState): string {
  const { from, to } = state.selection.main;
  const first = selectionStart(state);
  copied = undefined;
  if (!first || !isDrawn(state, first.table) || to > first.table.to || text !== state.sliceDoc(from, to))
    return text;
  const { table } = first;
  const last = placeIn(table, to);
  const touched = table.rows.slice(first.row, last.row + 1);
  const rows = touched.map(({ cells }, index) => {
    const row = first.row + index;
    return cells
      .map((_, column) => textAt(state, { table, row, column }, from, to))
      .slice(row === first.row ? first.column : 0, row === last.row ? last.column + 1 : undefined);
  });
  if (rows.flat().length < 2) return text;

  const [before, after] = [textAt(state, first, 0, from), textAt(state, last, to)];
  const isWhole = !before && !after && first.column === 0 && last.column + 1 === touched.at(-1)?.cells.length;
  copied = {
    text: isWhole ? state.sliceDoc(touched[0]?.line.from, touched.at(-1)?.line.to) : text,
    rows,
    column: first.column,
    isPartial: [before !== '', after !== ''],
  };
  return copied.text;
}

/** Pastes cells that were copied here, as they lay. A part of a cell joins the text that it lands on. */
export function pasteCopiedCells(text: string): StateCommand {
  return (target) => {
    const { state } = target;
    const first = selectionStart(state);
    if (!first || copied?.text !== text || !isDrawn(state, first.table)) return false;
    const { from, to } = state.selection.main;
    const rows = copied.rows.map((cells) => [...cells]);
    const [top = [], bottom = top] = [rows[0], rows.at(-1)];
    const laterColumn = Math.max(0, first.column - copied.column);
    const last = {
      table: first.table,
      row: first.row + rows.length - 1,
      column: (rows.length > 1 ? laterColumn : first.column) + bottom.length - 1,
    };
    if (copied.isPartial[0]) top[0] = textAt(state, first, 0, from) + top[0] + textAt(state, first, to);
    if (copied.isPartial[1]) bottom[bottom.length - 1] += textAt(state, last, to);
    return fillCells(rows, laterColumn)(target);
  };
}
