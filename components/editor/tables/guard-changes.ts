import { EditorSelection, Transaction, type EditorState, type TransactionSpec } from '@codemirror/state';
import type { Range } from '@/lib/markdown/text';
import type { Edit } from '../../document/edits';
import { treeUpTo } from '../text/syntax';
import { isDrawn } from './drawn-tables';
import { settled } from './guard-cursor';
import { contentOf, escapeCell, placeIn, readTable, shownOf, type Row, type Table } from './read-table';

/** `isAdded` marks a pipe, space or line end that the table needs, and that nobody typed. */
type Part = Edit & { isAdded?: true };

/** The blank line on either side of a table is part of what keeps it one. */
const MARGIN = 2;

function added(position: number, insert: string): Part {
  return { from: position, to: position, insert, isAdded: true };
}

function drawnTablesNear(state: EditorState, { from, to }: Range): Table[] {
  const tables: Table[] = [];
  const end = state.doc.lineAt(Math.min(state.doc.length, to + MARGIN)).to;
  treeUpTo(state, end).iterate({
    from: state.doc.lineAt(Math.max(0, from - MARGIN)).from,
    to: end,
    enter({ name, node }) {
      const table = name === 'Table' ? readTable(state, node) : undefined;
      if (table && isDrawn(state, table)) tables.push(table);
      return name !== 'Table' && name !== 'Paragraph';
    },
  });
  return tables;
}

/** A table, and the line ends whose removal would join it to the text around it. */
function zoneOf({ doc }: EditorState, { from, to }: Table): Range {
  return {
    from: from - (/[^\n]\n\n$/.test(doc.sliceString(Math.max(0, from - 3), from)) ? 2 : 1),
    to: to + (/^\n\n[^\n]/.test(doc.sliceString(to, to + 3)) ? 2 : 1),
  };
}

/** Whole rows of the body may be cut or pasted as lines. */
function isWholeRows({ rows }: Table, { from, to, insert }: Edit): boolean {
  const starts = (position: number): boolean => rows.findIndex(({ line }) => line.from === position) > 0;
  const ends = (position: number): boolean => rows.findIndex(({ line }) => line.to === position) > 0;
  if (insert === '')
    return to - from > 1 && ((starts(from) && ends(to - 1)) || (starts(from + 1) && ends(to)));
  if (from !== to) return false;
  return (starts(from) && /^(?:\|.*\n)+$/.test(insert)) || (ends(from) && /^(?:\n\|.*)+$/.test(insert));
}

/** An edit within one cell, with whatever keeps the pipes around it what they are. */
function inCell(state: EditorState, row: Row, cell: Range, edit: Edit): Part[] {
  const splitsEscape = (position: number): boolean =>
    position < cell.to && state.sliceDoc(position - 1, position + 1) === '\\|';
  const from = edit.from - Number(splitsEscape(edit.from));
  const to = edit.from === edit.to ? from : edit.to + Number(splitsEscape(edit.to));
  const [before, after] = [state.sliceDoc(cell.from, from), state.sliceDoc(to, cell.to)];
  // A typed backslash already escapes the pipe that is typed next.
  const insert = escapeCell(before + edit.insert).slice(before.length);
  const parts: Part[] = [{ from, to, insert }];
  // Without its outer pipes, a row loses an empty cell, and a leading # or - makes another block of it.
  if (cell === row.cells[0] && !row.opens && before.trim() === '') parts.unshift(added(row.start, '| '));
  const isOpenEnded = cell === row.cells.at(-1) && !row.closes;
  if (isOpenEnded && (before + insert + after).trim() === '') parts.push(added(cell.to, ' |'));
  const needsPadding = (before + insert).endsWith('\\') || (before === ' ' && insert !== '');
  if (!isOpenEnded && after === '' && needsPadding) parts.push(added(cell.to, ' '));
  // A backslash typed before an escaped pipe must not undo the escape.
  if (after.startsWith('\\|') && (before + insert).endsWith('\\')) parts.push(added(to, ' '));
  return parts;
}

/** Text on the empty line next to a table would become part of it. */
function besideTable({ doc }: EditorState, table: Table, edit: Edit): Part[] {
  const { from, insert } = edit;
  if (doc.lineAt(from).length > 0) return [edit];
  if (from === table.to + 1 && /^[^|\n]/.test(insert)) return [added(from, '\n'), edit];
  const isAboveText = from === table.to + 1 && /^\n[^\n]/.test(doc.sliceString(from, from + 2));
  if (isAboveText && /^\|[^]*(?<!\n)$/.test(insert)) return [edit, added(from, '\n')];
  return from === table.from - 1 && /[^\n]$/.test(insert) ? [edit, added(from, '\n')] : [edit];
}

/** The edits that do what one edit means to, without breaking the table. */
function confined(state: EditorState, table: Table, edit: Part): Part[] {
  const { from, to, insert } = edit;
  if (edit.isAdded || (from <= table.from && to >= table.to) || isWholeRows(table, edit)) return [edit];
  if (from === to && (from < table.from || from > table.to)) return besideTable(state, table, edit);
  const zone = zoneOf(state, table);
  if (to <= zone.from || from >= zone.to) return [edit];

  // Each stretch of text is emptied, and the first one takes what is inserted.
  const stretches: ((text: string) => Part[])[] = [];
  if (from <= zone.from) stretches.push((text) => [{ from, to: zone.from, insert: text }]);
  for (const row of table.rows.filter(({ line }) => line.from <= to && line.to >= from)) {
    for (const cell of row.cells) {
      const shown = shownOf(state, row, cell);
      const part = { from: Math.max(from, shown.from), to: Math.min(to, shown.to) };
      const isReached =
        part.from < part.to || (part.from === part.to && insert !== '' && stretches.length === 0);
      if (isReached) stretches.push((text) => inCell(state, row, cell, { ...part, insert: text }));
    }
  }
  if (to >= zone.to) stretches.push((text) => [{ from: zone.to, to, insert: text }]);
  if (stretches.length > 0 || insert.trim() === '')
    return stretches.flatMap((stretch, index) => stretch(index === 0 ? insert : ''));

  // Text that was dropped or pasted among the pipes goes to the end of the nearest cell.
  const place = placeIn(table, from);
  const row = table.rows[place.row] ?? table.dashes;
  const cell = row.cells[place.column] ?? row.line;
  const end = contentOf(row, cell).to;
  return inCell(state, row, cell, { from: end, to: end, insert: insert.replace(/\n$/, '') });
}

/** Where Backspace or Delete takes the cursor when it meets a pipe, and so deletes nothing. */
function passing(state: EditorState, edit: Edit): number {
  const { head } = state.selection.main;
  const beyond = edit.from < head ? edit.from : edit.to;
  const table = drawnTablesNear(state, edit).find(({ from, to }) => from <= beyond && beyond <= to);
  return table ? (settled(table, beyond, head) ?? head) : beyond;
}

/** The cursor keeps its distance from the end of the inserted text, as between a pair of brackets. */
function cursorAfter(parts: Part[], asked: Edit, { newSelection }: Transaction): number {
  const index = parts.findIndex(({ isAdded }) => !isAdded);
  const { to = 0, insert = '' } = parts[index] ?? {};
  const growth = parts
    .slice(0, index + 1)
    .reduce((sum, part) => sum + part.insert.length - (part.to - part.from), 0);
  const distance = Math.max(0, asked.from + asked.insert.length - newSelection.main.head);
  return to + growth - Math.min(distance, insert.length);
}

/** A drawn table hides its pipes, so no key may delete one or add one. */
export function guardChanges(transaction: Transaction): TransactionSpec {
  const { startState, effects } = transaction;
  const asked: Edit[] = [];
  transaction.changes.iterChanges(
    (from, to, _, __, text) => asked.push({ from, to, insert: text.toString() }),
    true,
  );
  const parts = asked.flatMap((edit) =>
    drawnTablesNear(startState, edit).reduce<Part[]>(
      (all, table) => all.flatMap((part) => confined(startState, table, part)),
      [edit],
    ),
  );
  const [first] = asked;
  if (!first || JSON.stringify(parts) === JSON.stringify(asked)) return transaction;

  const changes = startState.changes(parts);
  if (changes.empty) return { selection: { anchor: passing(startState, first) }, scrollIntoView: true };
  const selection =
    asked.length === 1
      ? EditorSelection.single(cursorAfter(parts, first, transaction))
      : startState.selection.map(changes, 1);
  const userEvent = transaction.annotation(Transaction.userEvent);
  return { changes, selection, effects, userEvent, scrollIntoView: true };
}
