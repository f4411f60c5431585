import { isolateHistory } from '@codemirror/commands';
import {
  EditorSelection,
  type ChangeSpec,
  type SelectionRange,
  type StateCommand,
  type TransactionSpec,
} from '@codemirror/state';

export type Target = Parameters<StateCommand>[0];

/** What a command does at one cursor. */
export interface RangeEdit {
  changes?: ChangeSpec;
  range: SelectionRange;
}

/** Applies a command's change as an undo step of its own. */
export function commit({ state, dispatch }: Target, spec: TransactionSpec): true {
  const isolated = isolateHistory.of('full');
  dispatch(state.update({ scrollIntoView: true, userEvent: 'input', annotations: isolated, ...spec }));
  return true;
}

/** As `commit`, for changes at the start of lines: cursors stay with their text. */
export function commitAtLineStarts(target: Target, edits: ChangeSpec, userEvent = 'input'): true {
  const changes = target.state.changes(edits);
  return commit(target, { changes, selection: target.state.selection.map(changes, 1), userEvent });
}

/** Replaces a range, and puts the cursor between `before` and `after`. */
export function replacing(from: number, to: number, before: string, after = ''): RangeEdit {
  return {
    changes: { from, to, insert: before + after },
    range: EditorSelection.cursor(from + before.length),
  };
}
