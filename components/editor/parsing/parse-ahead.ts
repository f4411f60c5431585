import { forceParsing, syntaxTreeAvailable } from '@codemirror/language';
import { ViewPlugin, type EditorView } from '@codemirror/view';

const LONGEST = 1_000_000;
const STEP_MS = 15;
const PAUSE_MS = 60;

/**
 * CodeMirror parses only so far beyond the screen. A long list that is cut off there is parsed again at every key,
 * while a whole one is reused. So this parses the rest of the note in idle moments.
 */
export const parseAhead = ViewPlugin.define((view: EditorView) => {
  let timer: ReturnType<typeof setTimeout> | undefined;
  function schedule(): void {
    const { state } = view;
    if (state.doc.length <= LONGEST && !syntaxTreeAvailable(state)) timer ??= setTimeout(step, PAUSE_MS);
  }
  function step(): void {
    timer = undefined;
    forceParsing(view, view.state.doc.length, STEP_MS);
    schedule();
  }
  schedule();
  return { update: schedule, destroy: () => clearTimeout(timer) };
});
