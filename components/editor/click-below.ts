import type { EditorState, Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { tableAt } from './tables/read-table';
import { editingOptions } from './text/editing-options';
import { FENCE, partsOf, textOf } from './text/line-parts';
import { isInLiteral } from './text/syntax';

function endsInBlock(state: EditorState): boolean {
  const line = state.doc.line(state.doc.lines);
  return (
    tableAt(state, line.to) !== undefined || (isInLiteral(state, line) && FENCE.test(textOf(partsOf(line))))
  );
}

/** A click below a last table or code block makes a line there. Else text would land in a cell, or on the fence. */
export const clickBelow: Extension = EditorView.domEventHandlers({
  mousedown({ button, shiftKey, clientY, target }, view) {
    const { state } = view;
    const end = state.doc.length;
    const isBelow = target === view.contentDOM && clientY > view.documentTop + view.lineBlockAt(end).bottom;
    if (button !== 0 || shiftKey || !isBelow || !state.facet(editingOptions).isLive || !endsInBlock(state))
      return false;
    view.focus();
    view.dispatch({ changes: { from: end, insert: '\n' }, selection: { anchor: end + 1 }, filter: false });
    return true;
  },
});
