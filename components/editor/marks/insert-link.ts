import { EditorSelection, type EditorState, type StateCommand } from '@codemirror/state';
import type { Range } from '@/lib/markdown/text';
import { commit, replacing } from '../text/edit';
import { textAround } from './open-marks';
import { spansOf } from './spans';

const NO_MARK = /$^/;
const ADDRESS = /^[a-z][a-z\d+.-]*:\/\/\S+$/i;

/** A link cannot span lines or cells, so it takes only the first stretch of a selection. */
function firstSpan(state: EditorState, range: Range): Range {
  return spansOf(state, range, NO_MARK)[0] ?? { from: range.to, to: range.to };
}

/** Makes the selection a Markdown link's text, or its address if it is one. */
export const insertMarkdownLink: StateCommand = (target) => {
  const { state } = target;
  const edit = state.changeByRange((range) => {
    const { from, to } = firstSpan(state, range);
    const text = state.sliceDoc(from, to);
    if (text === '' || ADDRESS.test(text)) return replacing(from, to, '[', `](${text})`);
    return replacing(from, to, `[${text}](`, ')');
  });
  return commit(target, edit);
};

export function insertWikilink(opening: '[[' | '![['): StateCommand {
  return (target) => {
    const { state } = target;
    const edit = state.changeByRange((range) => {
      const { from, to } = firstSpan(state, range);
      return replacing(from, to, opening + state.sliceDoc(from, to), ']]');
    });
    return commit(target, edit);
  };
}

export const insertTag: StateCommand = (target) => {
  const edit = target.state.changeByRange(({ from, to }) => {
    const insert = /\S$/.test(textAround(target.state, from)[0]) ? ' #' : '#';
    return { changes: { from, insert }, range: EditorSelection.cursor(to + insert.length) };
  });
  return commit(target, edit);
};
