import { isInside, isNotePath } from '@/lib/markdown/paths';
import type { History, FolderDeletion } from '@/lib/shapes/notes';
import { refetch } from '../api/queries';
import { request, routeTo } from '../api/request';
import { vaultIndex } from '../api/vault-index';
import { saveAll } from '../document/documents';
import { counted } from '../ui/format';
import { attempt, toast } from '../ui/toasts';
import { ask } from '../workspace/overlays';
import { displayName, isAtOrInside } from '../workspace/place';
import { activePath, closeTabsAt, openFile } from '../workspace/tabs';
import { isTaken } from './create';

type Deletion = Pick<FolderDeletion, 'deleted' | 'folders'>;

async function restore({ deleted, folders }: Deletion, reopen: string | undefined): Promise<void> {
  for (const path of folders) {
    await request('POST', '/api/folders', { path }).catch(
      (error: unknown) => isTaken(error) || Promise.reject(error),
    );
  }
  for (const file of deleted) await request('POST', '/api/restore', file);
  await refetch('tree');
  if (reopen) openFile(reopen, { newTab: true });
}

function remove(path: string, deleteIt: () => Promise<Deletion>): Promise<void> {
  return attempt(async () => {
    // Save first, since Undo restores the last saved version.
    await saveAll();
    const shown = activePath();
    const reopen = shown && isAtOrInside(shown, path) ? shown : undefined;
    // Close its tabs first, so that their panes do not request a note that no longer exists.
    closeTabsAt(path);
    const deletion = await deleteIt().catch((error: unknown) => {
      if (reopen) openFile(reopen, { newTab: true });
      throw error;
    });
    await refetch('tree');
    toast(`Deleted “${displayName(path)}”.`, {
      action: { label: 'Undo', run: () => attempt(() => restore(deletion, reopen)) },
    });
  });
}

export function deleteFile(path: string): Promise<void> {
  return remove(path, async () => {
    await request('DELETE', routeTo(isNotePath(path) ? 'notes' : 'files', path));
    // Look up the previous version in history, since version numbers can skip.
    const { revisions } = await request<History>('GET', `${routeTo('history', path)}?limit=2`);
    return { deleted: revisions.slice(1).map(({ version }) => ({ path, version })), folders: [] };
  });
}

export function deleteFolder(path: string): void {
  const onConfirm = (): Promise<void> => remove(path, () => request('DELETE', routeTo('folders', path)));
  const count = vaultIndex().files.filter((file) => isInside(file.path, path)).length;
  if (count === 0) return void onConfirm();
  ask({
    title: `Delete “${displayName(path)}”?`,
    text: `The folder holds ${counted(count, 'file')}. You can undo this afterwards.`,
    action: 'Delete folder',
    danger: true,
    onConfirm,
  });
}
