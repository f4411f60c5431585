import { create } from 'zustand';
import type { IndexHealth } from '@/lib/shapes/vault';
import { healthQuery, queryClient } from '../api/queries';
import { lastRequest, request } from '../api/request';
import { userKey, useSession } from '../api/session';
import { store, storedKeys } from '../api/storage';
import { saveAll } from '../document/documents';
import { download } from '../files/file-menu';
import { announceUser } from '../live/watch-sign-in';
import { counted } from '../ui/format';
import { attempt, toast } from '../ui/toasts';

export const useRebuilding = create<boolean>(() => false);

export async function rebuildIndex(): Promise<void> {
  if (useRebuilding.getState()) return;
  useRebuilding.setState(true);
  await attempt(async () => {
    const health = await request<IndexHealth>('POST', '/api/index/rebuild');
    queryClient.setQueryData(healthQuery.queryKey, health);
    toast(`Rebuilt the index of ${counted(health.note_count, 'note')}.`);
  });
  useRebuilding.setState(false);
}

export async function exportVault(): Promise<void> {
  await saveAll();
  download('/api/export');
}

function leave(): void {
  announceUser(undefined);
  // Reload if Back restores this page from the browser's cache, which would still show it signed in.
  addEventListener('pageshow', () => location.reload());
  location.assign('/signin');
}

export function signOut({ everywhere = false } = {}): Promise<void> {
  return attempt(async () => {
    await saveAll();
    await lastRequest('POST', '/api/signout', { everywhere });
    leave();
  });
}

export function deleteAccount(): Promise<void> {
  return attempt(async () => {
    await saveAll();
    await lastRequest('DELETE', '/api/me', { confirm: useSession.getState().user.id });
    const forget = (): void => storedKeys(userKey('')).forEach((key) => store(key, undefined));
    // Clear storage last, since the page writes its tabs and drafts there as it closes.
    addEventListener('pagehide', forget);
    leave();
  });
}
