import type { EditorState, Line } from '@codemirror/state';
import type { SyntaxNode } from '@lezer/common';
import type { Range } from '@/lib/markdown/text';
import { blockAt } from '../text/syntax';

export interface Row {
  line: Pick<Line, 'from' | 'to' | 'text'>;
  /** Where the row starts, after the marks of a quote or list around the table. */
  start: number;
  /** What lies between the pipes, padding included. */
  cells: Range[];
  /** Whether it has the outer pipes, which are optional. */
  opens: boolean;
  closes: boolean;
}

export interface Table extends Range {
  /** The header first. The line of dashes is not among them. */
  rows: Row[];
  dashes: Row;
}

/** A cell, by its row and column. */
export interface Place {
  table: Table;
  row: number;
  column: number;
}

export function readRow(line: Row['line'], start: number): Row {
  const text = line.text.slice(start - line.from).trimEnd();
  const pipes = [...text.matchAll(/\\.|\|/g)].flatMap(({ 0: found, index }) => (found === '|' ? index : []));
  const opens = pipes[0] === 0;
  const closes = text.length > 1 && pipes.at(-1) === text.length - 1;
  const edges = [...(opens ? [] : [-1]), ...pipes, ...(closes ? [] : [line.to - start])];
  const cells = edges
    .slice(1)
    .map((to, index) => ({ from: start + (edges[index] ?? 0) + 1, to: start + to }));
  return { line, start, cells, opens, closes };
}

/** One transaction asks for the same table several times. */
const known = new WeakMap<EditorState, Map<number, Table | undefined>>();

export function readTable(state: EditorState, node: SyntaxNode): Table | undefined {
  const tables = known.get(state) ?? new Map<number, Table | undefined>();
  known.set(state, tables);
  if (tables.has(node.from)) return tables.get(node.from);
  const all: Row[] = [];
  for (let child = node.firstChild; child; child = child.nextSibling) {
    if (!child.name.startsWith('Table')) continue;
    const line = state.doc.lineAt(child.from);
    all.push(readRow(line, line.to - line.text.slice(child.from - line.from).trimStart().length));
  }
  const [dashes] = all.splice(1, 1);
  const table = dashes && {
    from: all[0]?.line.from ?? 0,
    to: state.doc.lineAt(node.to).to,
    rows: all,
    dashes,
  };
  tables.set(node.from, table);
  return table;
}

export function tableAt(state: EditorState, position: number): Table | undefined {
  const node = blockAt(state, state.doc.lineAt(position), /^Table$/);
  return node && readTable(state, node);
}

/** The cell nearest to a position. The line of dashes counts as the header. */
export function placeIn(table: Table, position: number): Place {
  const row = Math.max(
    0,
    table.rows.findLastIndex(({ line }) => line.from <= position),
  );
  const { cells } =
    position >= table.dashes.line.from && row === 0 ? table.dashes : (table.rows[row] ?? table.dashes);
  return {
    table,
    row,
    column: Math.max(
      0,
      cells.findLastIndex(({ from }) => from <= position),
    ),
  };
}

export function cursorPlace(state: EditorState): Place | undefined {
  const { head } = state.selection.main;
  const table = tableAt(state, head);
  return table && placeIn(table, head);
}

/** A cell's text without its padding. In an empty cell that is the spot after the first space. */
export function contentOf({ line }: Row, { from, to }: Range): Range {
  const text = line.text.slice(from - line.from, to - line.from);
  if (text.trim() === '') return { from: Math.min(from + 1, to), to: Math.min(from + 1, to) };
  return { from: to - text.trimStart().length, to: from + text.trimEnd().length };
}

/** As `contentOf`, with any spaces that were just typed before a cursor. */
export function shownOf(state: EditorState, row: Row, cell: Range): Range {
  let { from, to } = contentOf(row, cell);
  for (const { head, empty } of state.selection.ranges)
    if (empty && cell.from < head && head <= cell.to) [from, to] = [Math.min(from, head), Math.max(to, head)];
  return { from, to };
}

/** Text as a cell must hold it: on one line, with its pipes escaped. */
export function escapeCell(text: string): string {
  return text.replace(/\\[^\n]|\||\n/g, (found) => (found === '|' ? '\\|' : found === '\n' ? '<br>' : found));
}
