import { StateEffect, StateField, type Extension } from '@codemirror/state';
import { EditorView } from '@codemirror/view';
import { extensionOf, joinPath } from '@/lib/markdown/paths';
import { queryClient, settingsQuery } from '../../api/queries';
import { createNumbered } from '../../files/create';
import { fileKind } from '../../files/file-kind';
import { linkTo } from '../../files/link-text';
import { folderFromSetting } from '../../files/names';
import { uploadNew } from '../../files/upload';
import { DRAGGED_PATH } from '../../tree/dragging';
import { attempt } from '../../ui/toasts';
import { editedDocument, editedPath } from '../note-facet';

const holdSpot = StateEffect.define<[upload: symbol, position: number]>();

/** The position at which each upload's link will be inserted, mapped through edits made during the upload. */
const spots = StateField.define<Map<symbol, number>>({
  create: () => new Map(),
  update(current, { changes, effects }) {
    const moved = [...current].map(([upload, position]) => [upload, changes.mapPos(position)] as const);
    return new Map([...moved, ...effects.filter((effect) => effect.is(holdSpot)).map(({ value }) => value)]);
  },
});

function nameFor(file: File, isPasted: boolean): string {
  // Browsers give every screenshot on the clipboard the same name.
  if (!isPasted || !/^image\.\w+$/.test(file.name)) return file.name.replace(/[#^|[\]:\\]/g, '-');
  const local = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000);
  return `Pasted image ${local.toISOString().replace(/\D/g, '').slice(0, 14)}.${extensionOf(file.name)}`;
}

function linkOrEmbed(path: string, notePath: string): string {
  const kind = fileKind(path);
  return (kind && kind !== 'text' ? '!' : '') + linkTo(path, notePath);
}

/** Stores files, then inserts the text that is made of their links. A file that fails has an empty link. */
export async function insertAfterUpload(
  view: EditorView,
  files: File[],
  position: number,
  textWith: (links: string[]) => string,
  isPasted = true,
): Promise<void> {
  const upload = Symbol('upload');
  view.dispatch({ effects: holdSpot.of([upload, position]) });
  const links = files.map(() => '');
  for (const [index, file] of files.entries()) {
    await attempt(async () => {
      const { attachment_folder } = await queryClient.fetchQuery(settingsQuery);
      const wanted = joinPath(
        folderFromSetting(attachment_folder, editedPath(view.state)),
        nameFor(file, isPasted),
      );
      const path = await createNumbered(wanted, (candidate) => uploadNew(candidate, file));
      links[index] = linkOrEmbed(path, editedPath(view.state));
    });
  }
  insertAt(view, view.state.field(spots).get(upload) ?? position, textWith(links));
}

function attach(view: EditorView, files: File[], position: number, isPasted: boolean): Promise<void> {
  return insertAfterUpload(view, files, position, (links) => links.filter(Boolean).join('\n'), isPasted);
}

function insertAt(view: EditorView, from: number, insert: string): void {
  if (view.dom.isConnected) {
    const selection = view.state.selection.main.head === from ? { anchor: from + insert.length } : undefined;
    return view.dispatch({ changes: { from, insert }, selection, userEvent: 'input.paste' });
  }
  // The editor has closed during the upload, so insert the link through the note's document.
  const [document] = view.state.facet(editedDocument);
  document?.edit(document.state.text.slice(0, from) + insert + document.state.text.slice(from));
}

/** Opens the browser's file picker, and attaches what is chosen at the cursor. */
export function chooseAttachments(view: EditorView): true {
  const picker = Object.assign(document.createElement('input'), { type: 'file', multiple: true });
  picker.onchange = () => void attach(view, [...(picker.files ?? [])], view.state.selection.main.head, false);
  picker.click();
  return true;
}

/** Stores pasted and dropped files in the vault's attachment folder, and links files dragged from the tree. */
export const attachments: Extension = [
  spots,
  EditorView.domEventHandlers({
    paste({ clipboardData }, view) {
      // Office programs put a picture of copied text beside the text itself.
      const isText =
        clipboardData?.getData('text/rtf') || clipboardData?.getData('text/html').includes('<table');
      if (!clipboardData?.files.length || isText) return false;
      void attach(view, [...clipboardData.files], view.state.selection.main.head, true);
      return true;
    },
    drop(event, view) {
      const files = [...(event.dataTransfer?.files ?? [])];
      const dragged = event.dataTransfer?.getData(DRAGGED_PATH);
      const position = view.posAtCoords(event, false);
      if (files.length > 0) void attach(view, files, position, false);
      else if (dragged && extensionOf(dragged))
        insertAt(view, position, linkOrEmbed(dragged, editedPath(view.state)));
      return files.length > 0 || Boolean(dragged);
    },
  }),
];
