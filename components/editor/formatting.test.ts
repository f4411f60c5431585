import { EditorState, type StateCommand } from '@codemirror/state';
import { expect, it } from 'vitest';
import { insertMarkdownLink, toggleMark, toggleTasks } from './formatting';

/** `^` is the cursor. */
function run(command: StateCommand, text: string) {
  let state = EditorState.create({ doc: text.replace('^', ''), selection: { anchor: text.indexOf('^') } });
  command({ state, dispatch: (transaction) => (state = transaction.state) });
  const { head } = state.selection.main;
  return `${state.sliceDoc(0, head)}^${state.sliceDoc(head)}`;
}

it.each([
  ['a t^ea', toggleMark('**'), 'a **t^ea**'],
  ['**t^ea**', toggleMark('**'), 't^ea'],
  ['**t^ea**', toggleMark('*'), '***t^ea***'],
  ['***t^ea***', toggleMark('*'), '**t^ea**'],
  ['^', insertMarkdownLink, '[^]()'],
  ['^', toggleTasks, '- [ ] ^'],
  ['> 1. a^', toggleTasks, '> 1. [ ] a^'],
  ['- [?] a^', toggleTasks, '- [ ] a^'],
])('%s, case %#', (before, command, after) => expect(run(command, before)).toBe(after));
