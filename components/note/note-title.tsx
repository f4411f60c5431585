import type { ReactNode } from 'react';
import { editorHandle } from '../editor/editor-handle';
import { rename } from '../files/move';
import { NameInput } from '../ui/name-input';
import { startRenaming, stopRenaming, usePanes } from '../workspace/panes';
import { displayName } from '../workspace/place';

/** The file's name above the text, unless `hidden`. It is also where a note is renamed. */
export function NoteTitle({ path, hidden }: { path: string; hidden: boolean }): ReactNode {
  const isRenaming = usePanes(({ renaming }) => renaming?.within === 'note' && renaming.path === path);

  if (isRenaming) {
    return (
      <NameInput
        name={displayName(path)}
        className="note-title w-full outline-none"
        onDone={(name, byKey) => {
          stopRenaming();
          if (byKey) editorHandle.current?.focus();
          if (name) void rename(path, name);
        }}
      />
    );
  }
  if (hidden) return null;
  return (
    <h1 dir="auto" className="note-title" onDoubleClick={() => startRenaming(path, 'note')}>
      {displayName(path)}
    </h1>
  );
}
