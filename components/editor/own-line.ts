import { insertBracket } from '@codemirror/autocomplete';
import { Prec, StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { typeMark } from './marks/auto-pair';
import { partsOf, textOf } from './text/line-parts';

const setUnplaced = StateEffect.define<boolean>();

/** Whether the cursor is still where opening the note put it, and not where the person did. */
const isUnplaced = StateField.define<boolean>({
  create: () => false,
  update: (unplaced, { effects, selection }) =>
    effects.findLast((effect) => effect.is(setUnplaced))?.value ?? (unplaced && !selection),
});

function makeRoom(view: EditorView): void {
  const { doc, selection } = view.state;
  if (!view.state.field(isUnplaced)) return;
  const { head } = selection.main;
  const line = doc.lineAt(head);
  const isInText = head === line.from ? line.length > 0 : textOf(partsOf(line)) !== '';
  const insert = isInText ? '\n\n' : '';
  const anchor = head === line.from ? head : head + insert.length;
  view.dispatch({
    changes: { from: head, insert },
    selection: { anchor },
    userEvent: 'input.type',
    filter: false,
  });
}

function place(view: EditorView): void {
  if (view.state.field(isUnplaced)) view.dispatch({ effects: setUnplaced.of(false) });
}

/** Text typed straight after opening a note gets a line of its own. Opening alone changes nothing. */
export function typeOnOwnLine(view: EditorView, position: number): void {
  view.dispatch({
    selection: { anchor: position },
    effects: setUnplaced.of(true),
    scrollIntoView: position > 0 && position === view.state.doc.length,
    filter: false,
  });
}

export function typeText(view: EditorView, text: string): true {
  makeRoom(view);
  const { state } = view;
  const plain = state.update(state.replaceSelection(text), { userEvent: 'input.type', scrollIntoView: true });
  view.dispatch(typeMark(state, text) ?? insertBracket(state, text) ?? plain);
  return true;
}

export const ownLine: Extension = [
  isUnplaced,
  Prec.highest([
    EditorView.inputHandler.of(
      (view, _, __, text) => view.state.field(isUnplaced) && !view.compositionStarted && typeText(view, text),
    ),
    EditorView.domEventObservers({
      // At the start of the note these keys move nothing, but still say that the cursor is meant to be there.
      keydown: ({ key }, view) => void (/^(?:Arrow|Page|Home|End)/.test(key) && place(view)),
      pointerdown: (_, view) => place(view),
      compositionstart: (_, view) => makeRoom(view),
      paste: (_, view) => makeRoom(view),
    }),
  ]),
];
