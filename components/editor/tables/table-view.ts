/**
 * A table is drawn from its own lines: CSS makes a row of each and hides the pipes. So a cell is edited like any
 * other text, with the same completion, marks, undo and input methods.
 */
import { syntaxTree } from '@codemirror/language';
import { EditorSelection, type EditorState, type Extension, type Range } from '@codemirror/state';
import {
  BlockWrapper,
  Decoration,
  EditorView,
  ViewPlugin,
  WidgetType,
  type MouseSelectionStyle,
} from '@codemirror/view';
import { caretAt } from '../preview/clicked-offset';
import { isDrawn } from './drawn-tables';
import { Grid } from './grid';
import { lastRowInput } from './last-row-input';
import { contentOf, placeIn, readTable, shownOf, tableAt, type Row, type Table } from './read-table';
import { typeOverTable } from './type-over-table';

const WRAPPER = BlockWrapper.create({ tagName: 'div', attributes: { class: 'md-table', role: 'table' } });
const ROW = Decoration.line({ class: 'md-row', attributes: { role: 'row' } });
const DASHES = Decoration.line({ class: 'md-dashes', attributes: { 'aria-hidden': 'true' } });
const HIDDEN = Decoration.replace({});

/** Stands in for a cell that a short row lacks. A click adds it. */
class MissingCell extends WidgetType {
  constructor(private readonly column: number) {
    super();
  }

  override eq(other: MissingCell): boolean {
    return other.column === this.column;
  }

  toDOM(view: EditorView): HTMLElement {
    const cell = Object.assign(document.createElement('span'), { className: 'md-cell', role: 'cell' });
    cell.onmousedown = (event) => {
      event.preventDefault();
      const position = view.posAtDOM(cell);
      const table = tableAt(view.state, position);
      view.focus();
      if (table) view.dispatch(new Grid(table).write(placeIn(table, position).row, this.column));
    };
    return cell;
  }
}

interface Drawing {
  wrappers: Range<BlockWrapper>[];
  cells: Range<Decoration>[];
  hidden: Range<Decoration>[];
  /** What shows as one character, and so is passed and deleted as one. */
  atoms: Range<Decoration>[];
}

function alignments(state: EditorState, { dashes }: Table): string[] {
  return dashes.cells.map(({ from, to }) => {
    const rule = state.sliceDoc(from, to).trim();
    return rule.endsWith(':') ? (rule.startsWith(':') ? ' md-center' : ' md-right') : '';
  });
}

function drawRow(
  state: EditorState,
  row: Row,
  role: string,
  aligned: string[],
  { cells, hidden, atoms }: Drawing,
): void {
  const { line } = row;
  const { head } = state.selection.main;
  cells.push(ROW.range(line.from));
  for (const { 0: atom, index } of line.text.matchAll(/<br ?\/?>|\\\|/gi))
    atoms.push(HIDDEN.range(line.from + index, line.from + index + atom.length));
  row.cells.forEach((cell, column) => {
    const from = column === 0 ? line.from : cell.from - 1;
    const isLast = column === row.cells.length - 1;
    const to = isLast ? line.to : cell.to;
    const shown = shownOf(state, row, cell);
    const isCurrent = cell.from <= head && head <= cell.to;
    const className = `md-cell${aligned[column] ?? ''}${isCurrent ? ' md-current' : ''}`;
    if (from < to)
      cells.push(
        Decoration.mark({ class: className, attributes: { role }, inclusive: true }).range(from, to),
      );
    if (from < shown.from) hidden.push(HIDDEN.range(from, shown.from));
    if (shown.to < to) hidden.push(HIDDEN.range(shown.to, to));
  });
  for (let column = row.cells.length; column < aligned.length; column++)
    cells.push(Decoration.widget({ widget: new MissingCell(column), side: column }).range(line.to));
}

function draw({ state, viewport }: EditorView): Drawing {
  const drawing: Drawing = { wrappers: [], cells: [], hidden: [], atoms: [] };
  syntaxTree(state).iterate({
    ...viewport,
    enter({ name, node }) {
      const table = name === 'Table' ? readTable(state, node) : undefined;
      if (!table || !isDrawn(state, table)) return name !== 'Table' && name !== 'Paragraph';
      const { from, to } = table.dashes.line;
      const aligned = alignments(state, table);
      drawing.wrappers.push(WRAPPER.range(table.from, table.to));
      drawing.cells.push(DASHES.range(from));
      drawing.hidden.push(HIDDEN.range(from, to));
      table.rows.forEach((row, index) => {
        if (row.line.to >= viewport.from && row.line.from <= viewport.to)
          drawRow(state, row, index === 0 ? 'columnheader' : 'cell', aligned, drawing);
      });
      return false;
    },
  });
  return drawing;
}

class TableDrawing {
  wrappers = BlockWrapper.set([]);
  cells = Decoration.none;
  hidden = Decoration.none;
  atoms = Decoration.none;

  constructor(private readonly view: EditorView) {
    this.update();
  }

  update(): void {
    const { wrappers, cells, hidden, atoms } = draw(this.view);
    this.wrappers = BlockWrapper.set(wrappers);
    this.cells = Decoration.set(cells, true);
    this.hidden = Decoration.set(hidden, true);
    this.atoms = Decoration.set(atoms, true);
  }
}

const drawing = ViewPlugin.fromClass(TableDrawing);

/** The position under the pointer, kept within the text of the cell that it is over. */
export function positionInCell(view: EditorView, event: MouseEvent): number | undefined {
  const element = document.elementFromPoint(event.clientX, event.clientY)?.closest('.md-cell');
  const table =
    element && view.contentDOM.contains(element) ? tableAt(view.state, view.posAtDOM(element)) : undefined;
  if (!element || !table) return undefined;
  const row = table.rows[placeIn(table, view.posAtDOM(element)).row];
  const cell =
    row?.cells[[...(element.parentElement?.querySelectorAll(':scope > .md-cell') ?? [])].indexOf(element)];
  if (!row || !cell) return undefined;
  const { from, to } = contentOf(row, cell);
  const caret = caretAt(event.clientX, event.clientY);
  return caret && element.contains(caret.node)
    ? Math.min(Math.max(view.posAtDOM(caret.node, caret.offset), from), to)
    : to;
}

/** CodeMirror's own mouse selection expects a line's text to run in one column. */
function selectInCells(view: EditorView, start: MouseEvent): MouseSelectionStyle | null {
  let anchor = positionInCell(view, start);
  if (anchor === undefined || start.button !== 0) return null;
  let before = view.state.selection;
  return {
    update({ changes }) {
      anchor = changes.mapPos(anchor ?? 0);
      before = before.map(changes);
    },
    get(event, extend, multiple) {
      const { state } = view;
      const head = positionInCell(view, event) ?? view.posAtCoords(event, false);
      const table = start.detail > 2 ? tableAt(state, head) : undefined;
      const place = table && placeIn(table, head);
      const row = place && table.rows[place.row];
      const unit = row
        ? contentOf(row, row.cells[place.column] ?? row.line)
        : start.detail === 2 && state.wordAt(head);
      const range = unit
        ? EditorSelection.range(unit.from, unit.to)
        : EditorSelection.range(extend ? before.main.anchor : (anchor ?? head), head);
      return multiple ? before.addRange(range) : EditorSelection.create([range]);
    },
  };
}

const hiddenIn = (view: EditorView): TableDrawing['hidden'] =>
  view.plugin(drawing)?.hidden ?? Decoration.none;

export const tableView: Extension = [
  drawing,
  lastRowInput,
  typeOverTable,
  EditorView.blockWrappers.of((view) => view.plugin(drawing)?.wrappers ?? BlockWrapper.set([])),
  EditorView.outerDecorations.of((view) => view.plugin(drawing)?.cells ?? Decoration.none),
  EditorView.decorations.of(hiddenIn),
  EditorView.atomicRanges.of(hiddenIn),
  EditorView.atomicRanges.of((view) => view.plugin(drawing)?.atoms ?? Decoration.none),
  EditorView.mouseSelectionStyle.of(selectInCells),
];
