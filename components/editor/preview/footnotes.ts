import type { EditorState, Extension } from '@codemirror/state';
import { EditorView, hoverTooltip } from '@codemirror/view';
import type { SyntaxNode } from '@lezer/common';
import { nodesAround, treeUpTo } from '../text/syntax';

const SHOWN_CHARACTERS = 500;

/** The definition of the footnote that is referred to at a position. */
function definitionFor(state: EditorState, position: number): SyntaxNode | undefined {
  const reference = nodesAround(state, position, 1).find(({ name }) => name === 'FootnoteReference');
  if (!reference) return undefined;
  const label = `${state.sliceDoc(reference.from, reference.to)}:`.toLowerCase();
  return treeUpTo(state, state.doc.length)
    .topNode.getChildren('FootnoteDefinition')
    .find(({ from }) => state.sliceDoc(from, from + label.length).toLowerCase() === label);
}

/** Pointing at a footnote's number shows its text, and a click goes there. */
export const footnotes: Extension = [
  hoverTooltip(({ state }, position) => {
    const definition = definitionFor(state, position);
    const from = definition?.firstChild?.to;
    if (!definition || from === undefined) return null;
    const textContent = state.sliceDoc(from, Math.min(definition.to, from + SHOWN_CHARACTERS)).trim();
    const dom = Object.assign(document.createElement('div'), { className: 'md-footnote-text', textContent });
    return { pos: position, above: true, create: () => ({ dom }) };
  }),
  EditorView.domEventHandlers({
    mousedown({ target, button }, view) {
      const number = button === 0 ? (target as Element).closest('sup.md-footnote') : null;
      const definition = number && definitionFor(view.state, view.posAtDOM(number));
      if (!definition) return false;
      view.focus();
      view.dispatch({
        selection: { anchor: definition.to },
        effects: EditorView.scrollIntoView(definition.to, { y: 'center' }),
      });
      return true;
    },
  }),
];
