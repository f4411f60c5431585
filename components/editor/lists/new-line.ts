import { foldedRanges } from '@codemirror/language';
import { EditorSelection, type EditorState, type SelectionRange, type StateCommand } from '@codemirror/state';
import { marksLeftBehind } from '../marks/open-marks';
import { replacing, type RangeEdit } from '../text/edit';
import { FENCE, hangingPrefix, partsOf, textOf, type LineParts } from '../text/line-parts';
import { blockAt, isInLiteral, LITERAL_BLOCK } from '../text/syntax';
import { lift, shiftLines } from './indent-items';
import { itemAt, numberOf, withNumber, type Item } from './outline';

const BLOCK_ID = /^\s+\^[A-Za-z\d-]+\s*$/;

function nextItemPrefix(item: LineParts, box = item.box): string {
  return (
    item.quote + item.indent + withNumber(item, numberOf(item) + 1) + (item.gap || ' ') + (box && '[ ] ')
  );
}

/** Blank lines go around the cursor: without them, the next text would still belong to the list or quote. */
function leave({ doc }: EditorState, { line }: LineParts, quote: string): RangeEdit {
  const blankTo = (number: number): boolean =>
    number < 1 || number > doc.lines || doc.line(number).text.trim().length <= quote.trim().length;
  const blank = quote.trimEnd();
  const [above, below] = [blankTo(line.number - 1), blankTo(line.number + 1)];
  return replacing(line.from, line.to, above ? quote : `${blank}\n${quote}`, below ? '' : `\n${blank}`);
}

function leaveEmptyItem(state: EditorState, item: Item): RangeEdit {
  const { parent, line, quote, markerFrom } = item;
  if (!parent) {
    const { changes = [], range } = leave(state, item, quote);
    // Left indented with no item above them, its children would read as code.
    return {
      changes: [changes, item.children.map((child) => shiftLines(state.doc, child, item.indent))],
      range,
    };
  }
  const insert = nextItemPrefix(parent).slice(parent.quote.length + parent.indent.length);
  const changes = state.changes([lift(state, item), { from: markerFrom, to: line.to, insert }]);
  return { changes, range: EditorSelection.cursor(changes.mapPos(line.to, 1)) };
}

/** Where the line ends on screen, which is after whatever is folded there. */
function pastFold(state: EditorState, position: number): number {
  let end = position;
  foldedRanges(state).between(position, position, (from, to) => void (from === position && (end = to)));
  return end;
}

function breakLine(state: EditorState, { from, to }: SelectionRange, startsItem: boolean): RangeEdit {
  const line = state.doc.lineAt(from);
  const parts = partsOf(line);
  const literal = blockAt(state, line, LITERAL_BLOCK);
  if (literal && (isInLiteral(state, line) || FENCE.test(textOf(parts)))) {
    const opening = partsOf(state.doc.lineAt(literal.from));
    const own = partsOf(line, opening.quote ? undefined : '');
    const prefix = line.from <= literal.from ? hangingPrefix(opening) : own.quote + own.indent;
    return replacing(from, to, `\n${from < own.markerFrom ? line.text.slice(0, from - line.from) : prefix}`);
  }
  if (from < parts.textFrom || (parts.marker && !parts.gap)) {
    const quote = from >= line.from + parts.quote.length ? parts.quote : '';
    const isBeforeMarks = from === to && from < parts.textFrom;
    const range = EditorSelection.cursor(from + quote.length + 1);
    return isBeforeMarks
      ? { changes: { from: line.from, insert: `${quote}\n` }, range }
      : replacing(from, to, `\n${quote}`);
  }

  const isEmpty = textOf(parts) === '' && from === to;
  const item = startsItem && (parts.marker || parts.indent) ? itemAt(state.doc, line.number) : undefined;
  if (isEmpty && item) {
    return parts.marker ? leaveEmptyItem(state, item) : replacing(line.from, line.to, nextItemPrefix(item));
  }
  if (isEmpty && startsItem && parts.quote) return leave(state, parts, parts.quote.replace(/[ \t]*> ?$/, ''));
  if (item && parts.marker && from === parts.textFrom && from === to) {
    // The text keeps its checkbox and children, so the new item goes above it.
    const insert = `${line.text.slice(0, from - line.from - parts.box.length)}${parts.box && '[ ] '}\n`;
    return { changes: { from: line.from, insert }, range: EditorSelection.cursor(from + insert.length) };
  }

  const lineBreak = `\n${item ? nextItemPrefix(item) : hangingPrefix(parts)}`;
  if (from !== to) return replacing(from, to, lineBreak);
  // Closing marks and a block's id stay with the text that they belong to.
  const marks = marksLeftBehind(state, from);
  const rest = state.sliceDoc(marks.to, line.to);
  if (BLOCK_ID.test(rest) || pastFold(state, from) > from) {
    const end = pastFold(state, line.to);
    return replacing(end, end, lineBreak);
  }
  const spaces = item ? rest.length - rest.trimStart().length : 0;
  return replacing(marks.from, marks.to + spaces, marks.insert + lineBreak);
}

function lineBreakCommand(startsItem: boolean): StateCommand {
  return ({ state, dispatch }) => {
    const edit = state.changeByRange((range) => breakLine(state, range, startsItem));
    dispatch(state.update(edit, { scrollIntoView: true, userEvent: 'input.list' }));
    return true;
  };
}

/** Enter: continues a list or quote, and on an empty line of one goes up a level. */
export const newLine = lineBreakCommand(true);
/** Shift+Enter: a further line of the same item or quote. */
export const continueItem = lineBreakCommand(false);
