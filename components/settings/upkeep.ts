import { create } from 'zustand';
import type { IndexHealth } from '@/lib/shapes/vault';
import { healthQuery, queryClient } from '../api/queries';
import { request, send } from '../api/request';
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

export function signOut(): Promise<void> {
  return attempt(async () => {
    await saveAll();
    await send('/api/signout', { method: 'POST' });
    announceUser(undefined);
    location.assign('/signin');
  });
}
