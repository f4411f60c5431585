import type { NoteDocument } from '../document/note-document';
import { createCopy } from '../files/create';
import { attempt, toast } from '../ui/toasts';
import { displayName } from '../workspace/place';
import { openFile } from '../workspace/tabs';

/** Saves the unsaved text as a new note, and reverts this one to the server's version. */
export function saveAsCopy(document: NoteDocument): Promise<void> {
  return attempt(async () => {
    const { path, text } = document.state;
    const copy = await createCopy(path, text);
    // Do not revert if more was typed meanwhile, since that text is not in the copy.
    if (document.state.text === text) document.revert();
    toast(`Saved your version as “${displayName(copy)}”.`, {
      action: { label: 'Open', run: () => openFile(copy, { newTab: true }) },
    });
  });
}
