import { type Caller, isOwner } from '../../access/caller';
import type { Notice } from '../../shapes/vault';
import type { Services } from '../core/services';

export const NO_LASTING_STORAGE =
  'This server has no lasting storage: every note and token is lost when it restarts. Export what you want to keep. Its operator can attach a bucket or a volume at /data.';

/** Only the owner is told a name, since it may lie outside a token's folders. */
function stuckNotices([first, ...more]: string[], caller: Caller): Notice[] {
  if (first === undefined) return [];
  const name = isOwner(caller) ? `"${first}"` : 'One file';
  const others = more.length > 0 ? ` and ${more.length} more` : '';
  const message = `${name}${others} could not be copied to lasting storage, and may be lost in a restart. Rename or delete what is affected, or tell the server's operator. Other files are being copied.`;
  return [{ code: 'mirror_failing', message }];
}

export function storageNotices({ config, mirror }: Services, caller: Caller): Notice[] {
  if (config.storage === 'temporary') return [{ code: 'no_lasting_storage', message: NO_LASTING_STORAGE }];
  if (!mirror?.isFailing(caller.vaultId))
    return stuckNotices(mirror?.stuckFiles(caller.vaultId) ?? [], caller);
  const message =
    "Recent changes could not be copied to lasting storage, and would be lost in a restart. Export what you want to keep, and tell the server's operator.";
  return [{ code: 'mirror_failing', message }];
}
