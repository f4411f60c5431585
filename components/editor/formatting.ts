import { EditorSelection, type ChangeSpec, type StateCommand } from '@codemirror/state';

/** Wraps each selection, or the word at the cursor, in a mark; or unwraps it. */
export function toggleMark(mark: string): StateCommand {
  return ({ state, dispatch }) => {
    const size = mark.length;
    const change = state.changeByRange((range) => {
      const { from, to } = (range.empty && state.wordAt(range.head)) || range;
      const shifted = (by: number): typeof range => EditorSelection.range(range.anchor + by, range.head + by);
      const before = /\**$/.exec(state.sliceDoc(Math.max(0, from - 3), from))?.[0].length;
      // Exactly two stars mean bold without italic, so toggling italic must add a star, not remove one.
      const isBoldOnly = mark === '*' && before === 2;
      if (
        !isBoldOnly &&
        from >= size &&
        state.sliceDoc(from - size, from) === mark &&
        state.sliceDoc(to, to + size) === mark
      ) {
        return {
          changes: [
            { from: from - size, to: from },
            { from: to, to: to + size },
          ],
          range: shifted(-size),
        };
      }
      return {
        changes: [
          { from, insert: mark },
          { from: to, insert: mark },
        ],
        range: shifted(size),
      };
    });
    dispatch(state.update(change, { userEvent: 'input' }));
    return true;
  };
}

export const insertMarkdownLink: StateCommand = ({ state, dispatch }) => {
  const change = state.changeByRange(({ from, to, empty }) => ({
    changes: [
      { from, insert: '[' },
      { from: to, insert: ']()' },
    ],
    range: EditorSelection.cursor(empty ? from + 1 : to + 3),
  }));
  dispatch(state.update(change, { userEvent: 'input' }));
  return true;
};

/** Turns each selected line into a task, or toggles its checkbox if it already is one. */
export const toggleTasks: StateCommand = ({ state, dispatch }) => {
  const { from, to } = state.selection.main;
  const edits: ChangeSpec[] = [];
  for (let number = state.doc.lineAt(from).number; number <= state.doc.lineAt(to).number; number++) {
    const line = state.doc.line(number);
    const [, indent = '', bullet = '', box] =
      /^([\s>]*)(?:((?:[-*+]|\d+[.)]) +)(\[.\](?= |$))?)?/u.exec(line.text) ?? [];
    const at = line.from + indent.length + bullet.length;
    if (box) edits.push({ from: at, to: at + box.length, insert: box === '[ ]' ? '[x]' : '[ ]' });
    else edits.push({ from: at, insert: bullet ? '[ ] ' : '- [ ] ' });
  }
  const changes = state.changes(edits);
  dispatch(state.update({ changes, selection: state.selection.map(changes, 1), userEvent: 'input' }));
  return true;
};
