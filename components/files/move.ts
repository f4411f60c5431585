import { ancestorsOf, folderOf, isNotePath, joinPath, nameOf } from '@/lib/markdown/paths';
import type { MoveResult } from '@/lib/shapes/notes';
import { refetch } from '../api/queries';
import { request } from '../api/request';
import { followMove, saveAll, whileMoving } from '../document/documents';
import { counted } from '../ui/format';
import { attempt, toast, toastWarnings } from '../ui/toasts';
import { setFoldersOpen, usePanes } from '../workspace/panes';
import { isAtOrInside } from '../workspace/place';

function move(path: string, newPath: string): Promise<void> {
  return attempt(async () => {
    if (newPath === path) return;
    // Save first, since the server can only rewrite links in text that it has.
    await saveAll();
    const result = await whileMoving(path, async () => {
      const moved = await request<MoveResult>('POST', '/api/move', { path, new_path: newPath });
      followMove(path, moved.path);
      return moved;
    });
    await refetch('tree');
    setFoldersOpen(ancestorsOf(result.path), true);
    usePanes.setState({ reveal: { path: result.path, focus: false } });
    const updated = result.updated_notes.length;
    if (updated > 0) toast(`Updated links in ${counted(updated, 'note')}.`);
    toastWarnings(result);
  });
}

/** `name` is as the tree shows it: without `.md` for a note. */
export function rename(path: string, name: string): Promise<void> {
  return move(path, joinPath(folderOf(path), isNotePath(path) && !isNotePath(name) ? `${name}.md` : name));
}

export function canMoveInto(path: string, folder: string): boolean {
  return folder !== folderOf(path) && !isAtOrInside(folder, path);
}

export function moveInto(path: string, folder: string): Promise<void> {
  return move(path, joinPath(folder, nameOf(path)));
}
