import { Facet, type EditorState } from '@codemirror/state';
import type { NoteDocument } from '../document/note-document';

export const editedDocument = Facet.define<NoteDocument>();

/** Call this each time the path is needed, since a note can be renamed while it is edited. */
export function editedPath(state: EditorState): string {
  return state.facet(editedDocument)[0]?.state.path ?? '';
}
