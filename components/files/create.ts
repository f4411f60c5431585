import { joinPath, withoutNoteExtension } from '@/lib/markdown/paths';
import type { Written } from '@/lib/shapes/notes';
import { queryClient, refetch, settingsQuery } from '../api/queries';
import { failedWith, request, routeTo } from '../api/request';
import { vaultIndex } from '../api/vault-index';
import { attempt, toastWarnings } from '../ui/toasts';
import { ask } from '../workspace/overlays';
import { startRenaming } from '../workspace/panes';
import { displayName } from '../workspace/place';
import { usePreferences } from '../workspace/preferences';
import { activePath, activeTab, openFile, type OpenOptions } from '../workspace/tabs';
import { folderFromSetting, numbered, pathForLink } from './names';

const MAX_NAME_CLASHES = 20;

export function isTaken(error: unknown): boolean {
  return failedWith(error, 'already_exists', 'version_conflict');
}

/** Creates a file or folder at `path`, or at the first free numbered variant of it. Returns the path used. */
export async function createNumbered(
  path: string,
  create: (path: string) => Promise<Written>,
): Promise<string> {
  for (let number = 0, clashes = 0; ; number++) {
    const candidate = numbered(path, number);
    if (vaultIndex().find(candidate)) continue;
    try {
      toastWarnings(await create(candidate));
      await refetch('tree');
      return candidate;
    } catch (error) {
      if (!isTaken(error) || ++clashes > MAX_NAME_CLASHES) throw error;
    }
  }
}

export function putNew(path: string, content: string): Promise<Written> {
  return request('PUT', routeTo('notes', path), { content, if_version: 0 });
}

export function openToEdit(path: string, options?: OpenOptions): void {
  const { defaultMode, editMode } = usePreferences.getState();
  const isEditing = activeTab().place.kind === 'note' && activeTab().mode !== 'read';
  openFile(path, {
    ...options,
    mode: isEditing || !defaultMode || defaultMode === 'read' ? editMode : defaultMode,
  });
}

async function defaultFolder(): Promise<string> {
  return folderFromSetting((await queryClient.fetchQuery(settingsQuery)).new_note_folder, activePath());
}

export function createCopy(path: string, content: string): Promise<string> {
  return createNumbered(`${withoutNoteExtension(path)} (copy).md`, (copy) => putNew(copy, content));
}

/** Opens the note for editing, creating it first unless it exists. */
export async function createAndOpen(path: string, content = ''): Promise<void> {
  await putNew(path, content).then(
    toastWarnings,
    (error: unknown) => isTaken(error) || Promise.reject(error),
  );
  await refetch('tree');
  openToEdit(vaultIndex().find(path) ?? path, { atEnd: true });
}

export function newNote(folder?: string): Promise<void> {
  return attempt(async () => {
    const wanted = joinPath(folder ?? (await defaultFolder()), 'Untitled.md');
    const path = await createNumbered(wanted, (candidate) => putNew(candidate, ''));
    startRenaming(path, 'note');
    openToEdit(path, { newTab: true });
  });
}

export function newNoteNamed(name: string): Promise<void> {
  return attempt(async () => createAndOpen(pathForLink(name, activePath() ?? '', await defaultFolder())));
}

export function newFolder(parent = ''): Promise<void> {
  return attempt(async () => {
    const create = (path: string): Promise<Written> => request('POST', '/api/folders', { path });
    startRenaming(await createNumbered(joinPath(parent, 'Untitled'), create), 'tree');
  });
}

export function offerToCreate(target: string, sourcePath: string): Promise<void> {
  return attempt(async () => {
    const path = pathForLink(target, sourcePath, await defaultFolder());
    ask({
      title: `Create “${displayName(path)}”?`,
      text: `The linked note does not exist yet. The note will be saved as ${path}.`,
      action: 'Create note',
      onConfirm: () => attempt(() => createAndOpen(path)),
    });
  });
}
