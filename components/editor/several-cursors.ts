import { Compartment, EditorState, type Extension } from '@codemirror/state';
import { drawSelection, EditorView, rectangularSelection } from '@codemirror/view';

const drawing = new Compartment();
const DRAWN = drawSelection();

/** The browser shows one cursor best, with a phone's handles. Only several need CodeMirror to draw them. */
const drawWhenSeveral = EditorState.transactionExtender.of(({ newSelection, startState }) => {
  const isNeeded = newSelection.ranges.length > 1;
  return isNeeded === (drawing.get(startState) === DRAWN)
    ? null
    : { effects: drawing.reconfigure(isNeeded ? DRAWN : []) };
});

/** Alt+click adds a cursor. Shift+Alt or the middle button drags a rectangle. */
export const severalCursors: Extension = [
  EditorState.allowMultipleSelections.of(true),
  EditorView.clickAddsSelectionRange.of(({ altKey, shiftKey }) => altKey && !shiftKey),
  rectangularSelection({
    eventFilter: ({ altKey, shiftKey, button, target }) =>
      (altKey && shiftKey && button === 0) || (button === 1 && !(target as Element).closest('a')),
  }),
  drawing.of([]),
  drawWhenSeveral,
];
