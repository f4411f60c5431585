import { EditorSelection, type EditorState, type SelectionRange, type StateCommand } from '@codemirror/state';
import { Direction, type Command } from '@codemirror/view';
import type { RangeEdit } from '../text/edit';
import { partsOf } from '../text/line-parts';
import { isInLiteral } from '../text/syntax';
import { shiftLines } from './indent-items';
import { itemAt, neighbourOf } from './outline';

function removeMark(state: EditorState, { head, empty }: SelectionRange): RangeEdit | undefined {
  const { line, quote, indent, marker, gap, box, markerFrom, textFrom } = partsOf(state.doc.lineAt(head));
  if (!empty || head !== textFrom || isInLiteral(state, line) || (marker && !gap)) return undefined;
  const innermostQuote = indent ? '' : (/> ?$/.exec(quote)?.[0] ?? '');
  const from = box ? head - box.length : marker ? markerFrom : head - innermostQuote.length;
  if (from === head) return undefined;
  // With no item above to go under, the children would read as code or as part of this line.
  const item = marker && !box ? itemAt(state.doc, line.number) : undefined;
  const orphans = item && !item.parent && !neighbourOf(item, -1) ? item.children : [];
  const changes = [{ from, to: head }, orphans.map((child) => shiftLines(state.doc, child, indent))];
  return { changes, range: EditorSelection.cursor(from) };
}

/** Backspace where an item's text starts removes its checkbox, then its marker, then a quote mark. */
export const deleteItemMark: StateCommand = ({ state, dispatch }) => {
  if (!state.selection.ranges.every((range) => removeMark(state, range))) return false;
  const edit = state.changeByRange((range) => removeMark(state, range) ?? { range });
  dispatch(state.update(edit, { scrollIntoView: true, userEvent: 'input.list' }));
  return true;
};

/** Home: to the start of the wrapped line, then of the item's text, then of the line. */
export function toTextStart(extend: boolean, onlyLeftToRight = false): Command {
  return (view) => {
    const { state } = view;
    if (onlyLeftToRight && view.textDirectionAt(state.selection.main.head) === Direction.RTL) return false;
    const ranges = state.selection.ranges.map((range) => {
      const { line, textFrom, markerFrom } = partsOf(state.doc.lineAt(range.head));
      const start = isInLiteral(state, line) ? markerFrom : textFrom;
      const wrapped = view.moveToLineBoundary(range, false).head;
      const onText = range.head === start ? line.from : start;
      const head = wrapped > start && wrapped < range.head ? wrapped : onText;
      return extend ? EditorSelection.range(range.anchor, head) : EditorSelection.cursor(head, 1);
    });
    const selection = EditorSelection.create(ranges, state.selection.mainIndex);
    view.dispatch({ selection, scrollIntoView: true, userEvent: 'select' });
    return true;
  };
}
