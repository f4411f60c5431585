import { StateEffect, StateField, type EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const setFocused = StateEffect.define<boolean>();

export const isFocused = StateField.define<boolean>({
  create: () => false,
  update: (focused, { effects }) => effects.findLast((effect) => effect.is(setFocused))?.value ?? focused,
  provide: () => EditorView.focusChangeEffect.of((_, focusing) => setFocused.of(focusing)),
});

/** Whether the cursor or a selection is in or beside a range, which then shows its markup. */
export function isTouched(state: EditorState, from: number, to: number): boolean {
  // The search panel takes the focus, yet the match it selects must show.
  const isShown = state.field(isFocused) || !state.selection.main.empty;
  return isShown && state.selection.ranges.some((range) => range.from <= to && range.to >= from);
}
