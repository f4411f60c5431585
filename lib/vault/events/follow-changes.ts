import { whenAccessEnds } from '../../access/account-status';
import { type Caller, canReach, isOwner } from '../../access/caller';
import type { VaultEvent } from '../../shapes/vault';
import type { Services } from '../core/services';

export interface Follower {
  onEvent(event: VaultEvent, id: number): void;
  /**
   * Called when no more events will come: the caller's token or sign-in ended, or the vault's database was
   * replaced.
   */
  onEnd(): void;
  after?: number;
}

/** To a token limited to folders, a move into or out of them looks like a creation or a deletion. */
function asSeenBy(caller: Caller, event: VaultEvent): VaultEvent | undefined {
  if (event.type === 'review') return isOwner(caller) ? event : undefined;
  if (event.type === 'refresh') {
    const isConcerned = event.within?.some((folder) => canReach(caller, `${folder}/`)) ?? true;
    return isConcerned ? { type: 'refresh' } : undefined;
  }
  const sees = (path: string): boolean => canReach(caller, event.kind === 'folder' ? `${path}/` : path);
  const { old_path, ...rest } = event;
  if (old_path === undefined || sees(old_path) === sees(event.path))
    return sees(event.path) ? event : undefined;
  return sees(event.path) ? { ...rest, action: 'create' } : { ...rest, action: 'delete', path: old_path };
}

/** Tells a caller of changes to their vault, which stays open and watched until `stop`. */
export async function followChanges(
  services: Services,
  caller: Caller,
  { onEvent, onEnd, after }: Follower,
): Promise<{ last: number; stop(): void }> {
  const { vault, release, retired } = await services.vaults.lease(caller.vaultId);
  const subscription = await vault.events.subscribe(({ id, event }) => {
    const visible = asSeenBy(caller, event);
    if (visible) onEvent(visible, id);
  }, after);
  const stopLooking = whenAccessEnds(services, caller, end);
  retired.addEventListener('abort', end);
  function end(): void {
    stop();
    onEnd();
  }
  function stop(): void {
    retired.removeEventListener('abort', end);
    stopLooking();
    subscription.stop();
    release();
  }
  return { last: subscription.last, stop };
}
