import {
  Copy,
  Download,
  FilePlus,
  FolderInput,
  FolderPlus,
  History,
  Link,
  ListPlus,
  Pencil,
  SquarePlus,
  Trash2,
  Upload,
} from 'lucide-react';
import { isNotePath, nameOf } from '@/lib/markdown/paths';
import { noteQuery } from '../api/queries';
import { routeTo } from '../api/request';
import { saveAll } from '../document/documents';
import { addProperty } from '../properties/requests';
import { copyText } from '../ui/clipboard';
import { attempt, toast } from '../ui/toasts';
import { showOverlay, type MenuItem } from '../workspace/overlays';
import { startRenaming } from '../workspace/panes';
import { addressOf, placeOfFile } from '../workspace/place';
import { open, openFile } from '../workspace/tabs';
import { createCopy, newFolder, newNote } from './create';
import { chooseFilesToImport } from './import';
import { deleteFile, deleteFolder } from './remove';

export function download(url: string, name = ''): void {
  Object.assign(document.createElement('a'), { href: url, download: name }).click();
}

export function copyAddress(path: string, anchor?: string): Promise<void> {
  return attempt(async () => {
    await copyText(location.origin + addressOf(placeOfFile(path, anchor)));
    toast('Link copied.');
  });
}

export function showHistory(path: string): void {
  open({ kind: 'history', path }, { newTab: true });
}

function duplicate(path: string): Promise<void> {
  return attempt(async () => {
    await saveAll();
    openFile(await createCopy(path, (await noteQuery(path).queryFn()).content), { newTab: true });
  });
}

function relocating(path: string, within: 'tree' | 'note'): MenuItem[] {
  return [
    { label: 'Rename', icon: Pencil, run: () => startRenaming(path, within) },
    { label: 'Move to…', icon: FolderInput, run: () => showOverlay({ kind: 'move', path }) },
  ];
}

export function fileMenu(path: string, within: 'tree' | 'note'): MenuItem[][] {
  return [
    [
      { label: 'Open in new tab', icon: SquarePlus, run: () => openFile(path, { newTab: true }) },
      { label: 'History', icon: History, run: () => showHistory(path) },
      { label: 'Copy link', icon: Link, run: () => copyAddress(path) },
      { label: 'Download', icon: Download, run: () => download(routeTo('files', path), nameOf(path)) },
    ],
    [
      ...(within === 'note' && isNotePath(path)
        ? [{ label: 'Add a property', icon: ListPlus, run: addProperty }]
        : []),
      ...relocating(path, within),
      ...(isNotePath(path) ? [{ label: 'Make a copy', icon: Copy, run: () => duplicate(path) }] : []),
    ],
    [{ label: 'Delete', icon: Trash2, danger: true, run: () => deleteFile(path) }],
  ];
}

/** `''` is the vault's root, whose menu has only the items that add something. */
export function folderMenu(path: string): MenuItem[][] {
  const adding = [
    { label: 'New note', icon: FilePlus, run: () => newNote(path) },
    { label: 'New folder', icon: FolderPlus, run: () => newFolder(path) },
    { label: 'Import files…', icon: Upload, run: () => chooseFilesToImport(path) },
  ];
  if (path === '') return [adding];
  const deleting = { label: 'Delete', icon: Trash2, danger: true, run: () => deleteFolder(path) };
  return [adding, relocating(path, 'tree'), [deleting]];
}
