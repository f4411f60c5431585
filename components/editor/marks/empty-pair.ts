/** A pair of marks that a command made and that never got text is removed: `~~~~` alone would start a code block. */
import { invertedEffects } from '@codemirror/commands';
import {
  EditorState,
  StateEffect,
  StateField,
  type ChangeDesc,
  type Extension,
  type StateCommand,
} from '@codemirror/state';
import { EditorView, type Command } from '@codemirror/view';
import type { Range } from '@/lib/markdown/text';

function mapped({ from, to }: Range, changes: ChangeDesc): Range {
  return { from: changes.mapPos(from, 1), to: changes.mapPos(to, -1) };
}

export const notePair = StateEffect.define<Range>({ map: mapped });

const emptyPair = StateField.define<Range | undefined>({
  create: () => undefined,
  update(before, { effects, changes, newDoc }) {
    const isEmpty = (pair?: Range): boolean =>
      pair !== undefined && /^[*~=`%$]+$/.test(newDoc.sliceString(pair.from, pair.to));
    const noted = effects.filter((effect) => effect.is(notePair)).map(({ value }) => value);
    return [before && mapped(before, changes), ...noted].find(isEmpty);
  },
});

export function emptyPairIn(state: EditorState): Range | undefined {
  return state.field(emptyPair, false);
}

export const removeEmptyPair: StateCommand = ({ state, dispatch }) => {
  const changes = emptyPairIn(state);
  if (changes) dispatch(state.update({ changes, userEvent: 'delete' }));
  return changes !== undefined;
};

/** Runs a command on the note as it is without the empty pair, which may have made all that follows look like code. */
export function afterEmptyPair(command: Command): Command {
  return (view) => {
    removeEmptyPair(view);
    return command(view);
  };
}

export const emptyPairRemoval: Extension = [
  emptyPair,
  EditorState.transactionFilter.of((transaction) => {
    const pair = emptyPairIn(transaction.startState);
    const { head } = transaction.newSelection.main;
    const isLeft = pair && !transaction.docChanged && !(pair.from < head && head < pair.to);
    return isLeft ? [transaction, { changes: pair, sequential: true }] : transaction;
  }),
  // Undo can bring the empty pair back.
  invertedEffects.of(({ startState, docChanged }) => {
    const pair = emptyPairIn(startState);
    return pair && docChanged ? [notePair.of(pair)] : [];
  }),
  EditorView.domEventObservers({ blur: (_, view) => void queueMicrotask(() => removeEmptyPair(view)) }),
];
