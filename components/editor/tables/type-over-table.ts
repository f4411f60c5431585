import type { Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { typeText } from '../own-line';
import { tableAt } from './read-table';

/** The browser keeps a table's empty shell when it types over a selection that starts there and ends below. */
export const typeOverTable: Extension = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, view) {
    const { from, to } = view.state.selection.main;
    if (inputType !== 'insertText' || !data || from === to) return false;
    return to > (tableAt(view.state, from)?.to ?? to) && typeText(view, data);
  },
});
