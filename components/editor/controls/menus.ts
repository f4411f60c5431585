import type { EditorView } from '@codemirror/view';
import {
  ClipboardPaste,
  ClipboardType,
  Copy,
  Paintbrush,
  Pilcrow,
  Plus,
  Scissors,
  Table,
} from 'lucide-react';
import {
  EDITOR_COMMANDS,
  FORMAT_COMMANDS,
  idsOf,
  INSERT_COMMANDS,
  PARAGRAPH_COMMANDS,
  TABLE_COMMANDS,
  type EditorCommandId,
} from '../../commands/editor-commands';
import { hintFor } from '../../commands/hotkeys';
import { toast } from '../../ui/toasts';
import type { MenuItem } from '../../workspace/overlays';
import { runAction } from '../actions';
import { cursorPlace } from '../tables/read-table';

function itemsFor(view: EditorView, ids: EditorCommandId[]): MenuItem[] {
  return ids.map((id) => ({
    label: EDITOR_COMMANDS[id].label,
    hint: hintFor(id),
    run() {
      view.focus();
      runAction(view, id);
    },
  }));
}

/** Hands the clipboard to the editor as a paste event, so that it is treated as with Mod+V. */
async function paste(view: EditorView, asPlainText: boolean): Promise<void> {
  const clipboardData = new DataTransfer();
  try {
    for (const item of await navigator.clipboard.read()) {
      for (const type of item.types.filter((each) => !asPlainText || each === 'text/plain')) {
        const blob = await item.getType(type);
        if (type.startsWith('text/')) clipboardData.setData(type, await blob.text());
        else clipboardData.items.add(new File([blob], `image.${type.split('/')[1]}`, { type }));
      }
    }
  } catch {
    return void toast('The browser did not allow reading the clipboard. Paste with the keyboard instead.');
  }
  view.focus();
  view.contentDOM.dispatchEvent(
    new ClipboardEvent('paste', { clipboardData, bubbles: true, cancelable: true }),
  );
}

export function clipboardMenu(view: EditorView): MenuItem[] {
  return [
    { label: 'Cut', icon: Scissors, run: () => document.execCommand('cut') },
    { label: 'Copy', icon: Copy, run: () => document.execCommand('copy') },
    { label: 'Paste', icon: ClipboardPaste, run: () => paste(view, false) },
    { label: 'Paste as plain text', icon: ClipboardType, run: () => paste(view, true) },
  ];
}

export function formattingMenu(view: EditorView): MenuItem[] {
  const submenu = (label: string, icon: MenuItem['icon'], ids: EditorCommandId[]): MenuItem => ({
    label,
    icon,
    items: itemsFor(view, ids),
  });
  const format = submenu('Format', Paintbrush, idsOf(FORMAT_COMMANDS));
  const insert = submenu('Insert', Plus, idsOf(INSERT_COMMANDS));
  return cursorPlace(view.state)
    ? [submenu('Table', Table, idsOf(TABLE_COMMANDS)), format, insert]
    : [format, submenu('Paragraph', Pilcrow, [...idsOf(PARAGRAPH_COMMANDS), 'move-up', 'move-down']), insert];
}
