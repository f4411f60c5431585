import { Prec, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { withLineFeeds } from '../../document/edits';
import { copyCells, pasteCopiedCells } from './copy-cells';
import { fillCells } from './fill-cells';
import { cursorPlace, escapeCell } from './read-table';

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

export const cellPaste: Extension = Prec.high([
  EditorView.clipboardOutputFilter.of(copyCells),
  EditorView.domEventHandlers({
    paste({ clipboardData }, view) {
      const text = clipboardData?.getData('text/plain') ?? '';
      if (pasteCopiedCells(withLineFeeds(text))(view)) return true;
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
]);
