import { EditorSelection, type EditorState, type Transaction, type TransactionSpec } from '@codemirror/state';
import { isDrawn } from './drawn-tables';
import { contentOf, placeIn, tableAt, type Table } from './read-table';
import { leaving } from './table-keys';

/**
 * The nearest position in a cell's text. A step from `origin` into the pipes goes on to the next cell, and gives
 * nothing if there is none.
 */
export function settled(table: Table, position: number, origin?: number): number | undefined {
  const { row, column } = placeIn(table, position);
  const own = table.rows[row] ?? table.dashes;
  const { from, to } = contentOf(own, own.cells[column] ?? own.cells.at(-1) ?? own.line);
  const nearest = Math.min(Math.max(position, from), to);
  if (origin === undefined || nearest === position) return nearest;
  const isForward = position > origin;
  if (isForward ? nearest > origin : nearest < origin) return nearest;
  const near = table.rows
    .slice(Math.max(0, row - 1), row + 2)
    .flatMap((each) => each.cells.map((cell) => contentOf(each, cell)));
  return isForward
    ? near.find((each) => each.from > origin)?.from
    : near.findLast((each) => each.to < origin)?.to;
}

function drawnTableAt(state: EditorState, position: number): Table | undefined {
  const table = tableAt(state, position);
  return table && isDrawn(state, table) ? table : undefined;
}

/** A drawn table hides its pipes and padding, so the cursor must not rest among them. */
export function guardCursor(transaction: Transaction): TransactionSpec | TransactionSpec[] {
  const { startState, newSelection } = transaction;
  const before = startState.selection.main;
  const isStep =
    !transaction.isUserEvent('select.pointer') && before.empty && newSelection.ranges.length === 1;
  const origin = isStep ? before.head : undefined;
  const ranges = [];
  for (const range of newSelection.ranges) {
    const table = range.empty && range.head !== origin ? drawnTableAt(startState, range.head) : undefined;
    const position = table ? settled(table, range.head, origin) : range.head;
    if (table && position === undefined)
      return [
        transaction,
        { ...leaving(startState, table, range.head > before.head ? 1 : -1), sequential: true },
      ];
    ranges.push(position === range.head ? range : EditorSelection.cursor(position ?? range.head));
  }
  const selection = EditorSelection.create(ranges, newSelection.mainIndex);
  return selection.eq(newSelection) ? transaction : [transaction, { selection }];
}
