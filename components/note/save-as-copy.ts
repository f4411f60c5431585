import type { NoteDocument } from '../document/note-document';
import { createCopy } from '../files/create';
import { attempt, toast } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { openFile } from '../workspace/tabs';

/** Puts the unsaved text in a new note, and lets this one go back to what the server has. */
export function saveAsCopy(document: NoteDocument): Promise<void> {
  return attempt(async () => {
    const { path, text } = document.state;
    const copy = await createCopy(path, text);
    // Anything typed meanwhile is not in the copy, so it stays here.
    if (document.state.text === text) document.revert();
    toast(`Saved your version as “${displayName(copy)}”.`, {
      action: { label: 'Open', run: () => openFile(copy, { newTab: true }) },
    });
  });
}
