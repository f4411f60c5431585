import { pickedCompletion, type Completion } from '@codemirror/autocomplete';
import type { ChangeSpec } from '@codemirror/state';
import type { EditorView } from '@codemirror/view';
import { linkTo } from '../../files/link-text';
import { editedPath } from '../note-facet';

export type Apply = (view: EditorView, completion: Completion, from: number, to: number) => void;

/** Replaces the whole `[[…]]` being typed, since the vault may prefer Markdown links. A label that it has is kept. */
export function insertLink(
  path: string,
  parts: { label?: string; anchor?: string },
  alsoChange: ChangeSpec = [],
): Apply {
  return (view, completion, from, to) => {
    const { state } = view;
    const [closing = '', label] =
      /^[^[\]|]*?(?:\\?\|([^[\]]*))?\]\]/.exec(state.sliceDoc(to, state.doc.lineAt(to).to)) ?? [];
    const insert = linkTo(path, editedPath(state), { label, ...parts });
    const start = from - '[['.length;
    const changes = state.changes([{ from: start, to: to + closing.length, insert }, alsoChange]);
    const anchor = changes.mapPos(start, -1) + insert.length;
    view.dispatch({
      changes,
      selection: { anchor },
      userEvent: 'input.complete',
      annotations: pickedCompletion.of(completion),
    });
  };
}
