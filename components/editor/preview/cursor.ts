import { StateEffect, StateField, type EditorState } from '@codemirror/state';
import { EditorView } from '@codemirror/view';

const setFocused = StateEffect.define<boolean>();

export const isFocused = StateField.define<boolean>({
  create: () => false,
  update: (focused, { effects }) => effects.findLast((effect) => effect.is(setFocused))?.value ?? focused,
  provide: () => EditorView.focusChangeEffect.of((_, focusing) => setFocused.of(focusing)),
});

/** Whether the cursor or a selection is in or next to a range. Live preview shows the markup of such a range. */
export function isTouched(state: EditorState, from: number, to: number): boolean {
  // A selection counts even without focus, so that a match selected by the search panel is visible.
  const isShown = state.field(isFocused) || !state.selection.main.empty;
  return isShown && state.selection.ranges.some((range) => range.from <= to && range.to >= from);
}
