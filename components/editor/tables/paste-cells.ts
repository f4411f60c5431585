import { Prec, type Extension, type StateCommand } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { toast } from '../../ui/toasts';
import { commit } from '../text/edit';
import { Grid } from './grid';
import { cursorPlace, escapeCell } from './read-table';

export const MOST_PASTED_CELLS = 50_000;

/** Spreadsheets separate cells by tabs, and put quotes around one that holds a tab, a line break or a quote. */
const CELL = /(?:"((?:[^"]|"")*)"(?=[\t\n]|$)|([^\t\n]*))([\t\n]|$)/y;

export function readCells(copied: string): string[][] {
  const text = copied.replace(/\r\n?/g, '\n').replace(/\n$/, '');
  const rows: string[][] = [[]];
  CELL.lastIndex = 0;
  for (let match = CELL.exec(text); match; match = match[3] ? CELL.exec(text) : null) {
    const [whole, quoted, plain = '', end] = match;
    // Quotes around plain words are the cell's own text.
    const isQuoting = quoted !== undefined && /[\t\n"]/.test(quoted);
    rows
      .at(-1)
      ?.push(isQuoting ? quoted.replaceAll('""', '"') : quoted === undefined ? plain : whole.trimEnd());
    if (end === '\n') rows.push([]);
  }
  return rows;
}

/** Fills cells from the cursor's, to the right and down, and adds the rows and columns that this needs. */
export function fillCells(rows: string[][]): StateCommand {
  return (target) => {
    const place = cursorPlace(target.state);
    if (!place) return false;
    const grid = new Grid(place.table);
    const width = place.column + rows.reduce((most, cells) => Math.max(most, cells.length), 0);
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
      rows[index]?.forEach((text, column) => (cells[place.column + column] = ` ${escapeCell(text.trim())} `));
    });
    return commit(target, grid.write(place.row + rows.length - 1, width - 1));
  };
}

export const cellPaste: Extension = Prec.high(
  EditorView.domEventHandlers({
    paste({ clipboardData }, view) {
      const text = clipboardData?.getData('text/plain') ?? '';
      const isSheet =
        /\S.*\t|\t.*\t/.test(text) || /<table[\s>]/i.test(clipboardData?.getData('text/html') ?? '');
      if (!isSheet || !cursorPlace(view.state)) return false;
      const rows = readCells(text);
      if (rows.length > 1 || (rows[0]?.length ?? 0) > 1) return fillCells(rows)(view);
      view.dispatch(view.state.replaceSelection(escapeCell(rows[0]?.[0] ?? '')), {
        userEvent: 'input.paste',
      });
      return true;
    },
  }),
);
