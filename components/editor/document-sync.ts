import { Annotation, Transaction, type Extension } from '@codemirror/state';
import { ViewPlugin } from '@codemirror/view';
import { splitFrontmatter } from '@/lib/markdown/frontmatter';
import type { NoteDocument } from '../document/note-document';
import { editedDocument } from './note-facet';
import { editsAround } from './text/edits-around';

const fromDocument = Annotation.define<true>();

/** A note that ends at its closing fence is shown with a line to type on. That is saved only with an edit. */
export function withBodyLine(text: string): string {
  return !text.endsWith('\n') && text !== '' && splitFrontmatter(text).bodyOffset === text.length
    ? `${text}\n`
    : text;
}

/** Others' changes arrive as small edits, so the cursor stays put, and undo takes back only what was typed. */
export function documentSync(document: NoteDocument): Extension {
  const plugin = ViewPlugin.define((view) => {
    let shown = view.state.doc.toString();
    const unsubscribe = document.store.subscribe((state) => {
      if (state.text === shown) return;
      const text = withBodyLine(state.text);
      if (text === shown) return;
      const changes = editsAround(view.state.selection.ranges, shown, text);
      shown = text;
      view.dispatch({
        changes,
        annotations: [fromDocument.of(true), Transaction.addToHistory.of(false)],
        filter: false,
      });
    });
    return {
      update({ transactions, state }) {
        if (!transactions.some((each) => each.docChanged && !each.annotation(fromDocument))) return;
        shown = state.doc.toString();
        document.edit(shown);
      },
      destroy: unsubscribe,
    };
  });
  return [editedDocument.of(document), plugin];
}
