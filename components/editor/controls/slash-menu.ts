import type { Completion, CompletionContext, CompletionResult } from '@codemirror/autocomplete';
import { availableCommands } from '../../commands/commands';
import {
  FORMAT_COMMANDS,
  INSERT_COMMANDS,
  PARAGRAPH_COMMANDS,
  TABLE_COMMANDS,
} from '../../commands/editor-commands';
import { isInLiteral, nodesAround } from '../text/syntax';

/** Only commands that write at the cursor, since Enter after a path such as `/d` must not delete the file. */
const OFFERED = [INSERT_COMMANDS, PARAGRAPH_COMMANDS, FORMAT_COMMANDS, TABLE_COMMANDS]
  .flatMap((commands) => Object.keys(commands))
  .concat('insert-template', 'add-property');

/** Matches the start of a word, as `tab` does "Insert table", or the first letters of words, as `h2` does. */
function matches(label: string, typed: string): boolean {
  const words = label.toLowerCase().split(' ');
  const fromEachWord = words.map((_, index) => words.slice(index));
  return fromEachWord.some(
    (rest) => rest.join('').startsWith(typed) || rest.map((word) => word[0]).join('') === typed,
  );
}

export function completeCommand(context: CompletionContext): CompletionResult | null {
  const { state, pos } = context;
  const match = context.matchBefore(/(?<=^|\s)\/[\p{L}\p{N}]{0,30}/u);
  if (!match || isInLiteral(state, state.doc.lineAt(pos)) || context.matchBefore(/\[\[[^\]]*/)) return null;
  if (nodesAround(state, pos, -1).some(({ name }) => /Code|Math/.test(name))) return null;
  const options = availableCommands()
    .filter(({ id, label }) => OFFERED.includes(id) && matches(label, match.text.slice(1).toLowerCase()))
    .sort((one, other) => OFFERED.indexOf(one.id) - OFFERED.indexOf(other.id))
    .map(({ label, run }): Completion => ({
      label,
      apply(view, _, from, to) {
        view.dispatch({ changes: { from, to }, userEvent: 'delete' });
        run();
      },
    }));
  return { from: match.from, options, filter: false };
}
