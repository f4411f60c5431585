import { StateEffect, StateField, type EditorState } from '@codemirror/state';
import { editingOptions } from '../text/editing-options';
import { cursorPlace, tableAt, type Place, type Table } from './read-table';

export const drawTable = StateEffect.define();

/**
 * A position in the table that is being typed by hand, pipes and all. That table stays source until Tab is
 * pressed or the cursor leaves it, since in a drawn one each typed pipe would be escaped.
 */
export const handTyped = StateField.define<number | undefined>({
  create: () => undefined,
  update(position, transaction) {
    const { state, startState, changes, effects } = transaction;
    if (effects.some((effect) => effect.is(drawTable))) return undefined;
    const { head } = state.selection.main;
    if (position !== undefined) {
      const table = tableAt(state, changes.mapPos(position));
      const isNear = table && table.from <= head && state.doc.lineAt(head).from <= table.to + 1;
      if (isNear) return table.from;
    }
    const entered = transaction.isUserEvent('input.type') ? tableAt(state, head) : undefined;
    return entered && !tableAt(startState, startState.selection.main.head) ? entered.from : undefined;
  },
});

/** Whether a table shows as cells. Vim's keys work on lines of text, so for them the table at the cursor does not. */
export function isDrawn(state: EditorState, table: Table): boolean {
  const { isLive, hasVimKeys } = state.facet(editingOptions);
  const { head, empty } = state.selection.main;
  const { from, to } = hasVimKeys ? table : table.dashes.line;
  const showsSource = from <= head && head <= to && (empty || hasVimKeys);
  return isLive && !showsSource && state.field(handTyped, false) !== table.from;
}

export function drawnPlace(state: EditorState): Place | undefined {
  const place = cursorPlace(state);
  return place && isDrawn(state, place.table) ? place : undefined;
}
