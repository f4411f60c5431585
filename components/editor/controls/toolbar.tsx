import type { EditorView } from '@codemirror/view';
import {
  Bold,
  Brackets,
  Ellipsis,
  Hash,
  IndentDecrease,
  IndentIncrease,
  ListTodo,
  Paperclip,
  Redo2,
  Undo2,
} from 'lucide-react';
import { useSyncExternalStore, type ReactNode, type RefObject } from 'react';
import { EDITOR_COMMANDS } from '../../commands/editor-commands';
import { IconButton } from '../../ui/button';
import { showMenu } from '../../workspace/overlays';
import { runAction } from '../actions';
import { toNextCell } from '../tables/table-keys';
import { formattingMenu } from './menus';

const BUTTONS = [
  ['undo', Undo2],
  ['redo', Redo2],
  ['outdent', IndentDecrease],
  ['indent', IndentIncrease],
  ['task', ListTodo],
  ['bold', Bold],
  ['wikilink', Brackets],
  ['tag', Hash],
  ['attach', Paperclip],
] as const;

function watchViewport(onChange: () => void): () => void {
  const watching = new AbortController();
  for (const type of ['resize', 'scroll']) visualViewport?.addEventListener(type, onChange, watching);
  return () => watching.abort();
}

/** Safari lays its keyboard over the page, where other browsers make the page shorter. */
function keyboardHeight(): number {
  return visualViewport
    ? Math.max(0, Math.round(innerHeight - visualViewport.height - visualViewport.offsetTop))
    : 0;
}

/** The keys that a phone's keyboard lacks. CSS shows it on a touch screen or a narrow one, while the note has the focus. */
export function Toolbar({ view }: { view: RefObject<EditorView | null> }): ReactNode {
  const bottom = useSyncExternalStore(watchViewport, keyboardHeight);

  function run(id: (typeof BUTTONS)[number][0]): void {
    const { current } = view;
    current?.focus();
    // In a table these two stand in for Tab.
    const step = id === 'indent' ? 1 : id === 'outdent' ? -1 : undefined;
    if (current && !(step && toNextCell(step)(current))) runAction(current, id);
  }

  return (
    // A press must not take the focus, or the keyboard would close.
    <div
      role="toolbar"
      aria-label="Formatting"
      className="editor-toolbar"
      style={{ bottom }}
      onMouseDown={(event) => event.preventDefault()}
    >
      {BUTTONS.map(([id, icon]) => (
        <IconButton key={id} icon={icon} label={EDITOR_COMMANDS[id].label} onClick={() => run(id)} />
      ))}
      <IconButton
        icon={Ellipsis}
        label="More formatting"
        onClick={(event) => view.current && showMenu(event, [formattingMenu(view.current)])}
      />
    </div>
  );
}
