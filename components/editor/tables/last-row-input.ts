import { Prec, type Extension, type Transaction } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { drawnPlace } from './drawn-tables';

/**
 * When CodeMirror 6.44 reads typed text back from the page, it misses the line break after the last line of a
 * block wrapper. Typing at the end of a table then seems to replace that break. This takes it out of the change.
 */
function keepLineBreak(view: EditorView, from: number, to: number, text: string): boolean {
  const { state } = view;
  const end = drawnPlace(state)?.table.to;
  if (end === undefined || to !== end + 1 || state.selection.main.to > end) return false;
  let kept = 0;
  while (
    kept < Math.min(text.length, end - from) &&
    text.at(-1 - kept) === state.sliceDoc(end - 1 - kept, end - kept)
  )
    kept++;
  const changes = { from, to: end - kept, insert: text.slice(0, text.length - kept) };
  const selection = { anchor: from + changes.insert.length };
  const userEvent = view.composing ? 'input.type.compose' : 'input.type';
  const insert = (): Transaction => state.update({ changes, selection, userEvent, scrollIntoView: true });
  const isHandled = state
    .facet(EditorView.inputHandler)
    .some((handler) => handler(view, from, changes.to, changes.insert, insert));
  if (!isHandled) view.dispatch(insert());
  return true;
}

export const lastRowInput: Extension = Prec.highest(EditorView.inputHandler.of(keepLineBreak));
