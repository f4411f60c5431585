import { isolateHistory, redo, undo } from '@codemirror/commands';
import { Prec, type Extension } from '@codemirror/state';
import { EditorView, keymap, ViewPlugin } from '@codemirror/view';
import { create } from 'zustand';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import { spanningEdit } from '../document/edits';
import type { NoteDocument } from '../document/note-document';
import { textEditors, type Rewrite } from '../properties/change-note';
import { rowsIn } from '../properties/focus';
import { useFieldRequest } from '../properties/requests';
import { guardedLength, isRevealed } from './frontmatter-guard';

/** Whether the editor on screen shows valid frontmatter as source, which then takes the fields' place. */
export const useIsRevealed = create<boolean>(() => false);

function rewrite(view: EditorView, change: Rewrite): void {
  const before = view.state.doc.toString();
  const after = change(before);
  if (after === before) return;
  // Only the frontmatter is compared, so that the cursor in the body keeps its place.
  const bodyLength = before.length - splitFrontmatter(before).bodyOffset;
  const headOf = (text: string): string => text.slice(0, text.length - bodyLength);
  const changes = view.state.changes(spanningEdit(headOf(before), headOf(after)));
  view.dispatch({
    changes,
    selection: headOf(before) === '' ? view.state.selection.map(changes, 1) : undefined,
    annotations: isolateHistory.of('full'),
    filter: false,
  });
}

function toBodyStart(view: EditorView): void {
  const anchor = splitFrontmatter(view.state.doc.toString()).bodyOffset;
  view.dispatch({ selection: { anchor }, scrollIntoView: true, userEvent: 'select' });
}

function toLastProperty(view: EditorView): boolean {
  const { main } = view.state.selection;
  const start = guardedLength(view.state);
  if (start === 0 || !main.empty || view.state.doc.lineAt(main.head).from !== start) return false;
  const [caret, first] = [view.coordsAtPos(main.head, main.assoc || 1), view.coordsAtPos(start)];
  const row = rowsIn(view.dom.closest('.note-page')).at(-1);
  if (!row || (caret && first && caret.top >= first.bottom)) return false;
  row.focus();
  return true;
}

/** Joins the property fields, which lie outside the editor, to its text, its undo history and its arrow keys. */
export function propertyBridge(document: NoteDocument): Extension {
  const plugin = ViewPlugin.define((view) => {
    textEditors.set(document, {
      rewrite: (change) => rewrite(view, change),
      step: (direction) => ({ undo, redo })[direction](view),
      focusBody() {
        view.focus();
        toBodyStart(view);
      },
    });
    const unsubscribe = useFieldRequest.subscribe(({ request }) => {
      if (request?.place === 'note' && isRevealed(view.state)) toBodyStart(view);
    });
    return {
      update: ({ state }) => useIsRevealed.setState(isRevealed(state), true),
      destroy() {
        unsubscribe();
        textEditors.delete(document);
        useIsRevealed.setState(false, true);
      },
    };
  });
  return [
    plugin,
    Prec.high(keymap.of([{ key: 'ArrowUp', run: toLastProperty }])),
    // An undo scrolls to the cursor, which may be far from the property being edited.
    EditorView.scrollHandler.of(() => Boolean(window.document.activeElement?.closest('[data-properties]'))),
  ];
}
