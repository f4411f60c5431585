import { runHotkey } from '../commands/hotkeys';
import { carriesFiles, droppedFiles } from '../files/dropped-files';
import { importFiles } from '../files/import';
import { followLink } from '../markdown/follow-link';
import { hideInputMethodKey } from './input-method';

function importDropped(event: DragEvent): void {
  if (event.defaultPrevented || !event.dataTransfer || !carriesFiles(event.dataTransfer)) return;
  event.preventDefault();
  importFiles(droppedFiles(event.dataTransfer), '');
}

/** Listens on the window, so it sees only events that the tree, the editor and the dialogs did not handle. */
export function listenToPage(): () => void {
  const listening = new AbortController();
  let dragsFromPage = false;
  addEventListener('keydown', hideInputMethodKey, { capture: true, signal: listening.signal });
  addEventListener('keydown', runHotkey, listening);
  addEventListener('click', followLink, listening);
  addEventListener('auxclick', followLink, listening);
  // Track drags that start in the page, since the browser reports a dragged image as a file.
  addEventListener('dragstart', () => (dragsFromPage = true), listening);
  for (const type of ['dragend', 'pointermove'])
    addEventListener(type, () => (dragsFromPage = false), listening);
  addEventListener(
    'dragover',
    (event) => !dragsFromPage && carriesFiles(event.dataTransfer) && event.preventDefault(),
    listening,
  );
  addEventListener('drop', importDropped, listening);
  return () => listening.abort();
}
