import { insertBracket } from '@codemirror/autocomplete';
import { deleteCharBackward, deleteCharForward, deleteGroupBackward, selectAll } from '@codemirror/commands';
import { ensureSyntaxTree } from '@codemirror/language';
import { EditorSelection, EditorState } from '@codemirror/state';
import { keymap } from '@codemirror/view';
import { EDITOR_COMMANDS } from '@/components/commands/editor-commands';
import { runAction } from '@/components/editor/actions';
import { typeMark } from '@/components/editor/marks/auto-pair';
import { typing, typingOptions } from '@/components/editor/typing';

const STANDARD = {
  Backspace: deleteCharBackward,
  Delete: deleteCharForward,
  DeleteWord: deleteGroupBackward,
  SelectAll: selectAll,
};

/** The editor's keys without a browser. In texts, `‸` is a cursor, and `«»` go around a selection. */
export class Keyboard {
  state: EditorState;

  constructor(marked: string, options = {}) {
    const ranges = [];
    let [doc, anchor] = ['', 0];
    for (const part of marked.split(/([‸«»])/)) {
      if (part === '«') anchor = doc.length;
      else if (part === '»' || part === '‸')
        ranges.push(EditorSelection.range(part === '»' ? anchor : doc.length, doc.length));
      else doc += part;
    }
    const extensions = [
      typing(),
      EditorState.allowMultipleSelections.of(true),
      typingOptions({ isLive: true, hasVimKeys: false, ...options }),
    ];
    this.state = EditorState.create({ doc, selection: EditorSelection.create(ranges), extensions });
    this.dispatch({});
  }

  /** A slow machine must not leave the tree unfinished. */
  dispatch = (...specs) => {
    const [first] = specs;
    const { state } = first.startState ? first : this.state.update(...specs);
    ensureSyntaxTree(state, state.doc.length, 60_000);
    this.state = state.update({}).state;
  };

  /** `{Enter}` is a key, `{bold}` a command, and any other text is typed. */
  press(keys: string) {
    for (const [typed, name] of keys.matchAll(/\{([\w-]+)\}|[^]/gu)) {
      if (name) this.run(name);
      else
        this.dispatch(
          typeMark(this.state, typed) ??
            insertBracket(this.state, typed) ??
            this.state.update(this.state.replaceSelection(typed), { userEvent: 'input.type' }),
        );
    }
    return this;
  }

  paste(text: string) {
    this.dispatch(this.state.replaceSelection(text), { userEvent: 'input.paste' });
    return this;
  }

  private run(name: string) {
    const { head } = this.state.selection.main;
    const anchor = { Left: Math.max(0, head - 1), Right: Math.min(this.state.doc.length, head + 1), Top: 0 }[
      name
    ];
    if (anchor !== undefined) return this.dispatch({ selection: { anchor }, userEvent: 'select' });
    const [, shift, key] = /^(Shift-)?(.*)/.exec(name);
    const bound = this.state
      .facet(keymap)
      .flat()
      .filter((binding) => binding.key === key);
    const commands = [
      name in EDITOR_COMMANDS && ((view) => runAction(view, name)),
      ...bound.map((binding) => (shift ? binding.shift : binding.run)),
      STANDARD[name],
    ].filter(Boolean);
    if (commands.length === 0) throw new Error(`No key or command is named ${name}`);
    commands.some((command) => command(this));
  }

  get text() {
    return this.state.doc.toString();
  }

  get marked() {
    return this.state.selection.ranges.reduceRight(
      (text, { from, to }) =>
        text.slice(0, from) + (from === to ? '‸' : `«${text.slice(from, to)}»`) + text.slice(to),
      this.text,
    );
  }
}

export function after(marked: string, keys: string, options?: object) {
  return new Keyboard(marked, options).press(keys).marked;
}
