import { useEffect, useRef, useState, type DOMAttributes, type DragEvent } from 'react';
import { carriesFiles, droppedFiles } from '../files/dropped-files';
import { importFiles } from '../files/import';
import { canMoveInto, moveInto } from '../files/move';
import { setFoldersOpen } from '../workspace/panes';

export const DRAGGED_PATH = 'application/x-tephra-path';
const OPEN_AFTER_MS = 700;

const rowData = ({ target }: DragEvent): DOMStringMap =>
  (target as Element).closest<HTMLElement>('[role="treeitem"]')?.dataset ?? {};

/** Moves rows that are dragged onto a folder, and imports files dropped from outside. */
export function useTreeDragging(): { dropFolder?: string; handlers: DOMAttributes<HTMLElement> } {
  const [dropFolder, setDropFolder] = useState<string>();
  // A drag's data cannot be read before the drop.
  const dragged = useRef<string>(undefined);

  useEffect(() => {
    if (!dropFolder) return;
    const timer = setTimeout(() => setFoldersOpen([dropFolder], true), OPEN_AFTER_MS);
    return () => clearTimeout(timer);
  }, [dropFolder]);

  function onDragStart(event: DragEvent): void {
    dragged.current = rowData(event).path;
    if (dragged.current) event.dataTransfer.setData(DRAGGED_PATH, dragged.current);
  }

  function onDragOver(event: DragEvent): void {
    const { folder = '' } = rowData(event);
    const path = event.dataTransfer.types.includes(DRAGGED_PATH) ? dragged.current : undefined;
    const accepts = path ? canMoveInto(path, folder) : carriesFiles(event.dataTransfer);
    if (accepts) event.preventDefault();
    setDropFolder(accepts ? folder : undefined);
  }

  function onDrop(event: DragEvent): void {
    event.preventDefault();
    setDropFolder(undefined);
    const { folder = '' } = rowData(event);
    const path = event.dataTransfer.getData(DRAGGED_PATH);
    if (path) void moveInto(path, folder);
    else importFiles(droppedFiles(event.dataTransfer), folder);
  }

  function onDragLeave({ currentTarget, relatedTarget }: DragEvent): void {
    if (!currentTarget.contains(relatedTarget as Node | null)) setDropFolder(undefined);
  }

  return { dropFolder, handlers: { onDragStart, onDragEnter: onDragOver, onDragOver, onDrop, onDragLeave } };
}
