import type { Notice } from '../../shapes/vault';
import type { Services } from '../core/services';

export const NO_LASTING_STORAGE =
  'This server has no lasting storage: every note and token is lost when it restarts. Export what you want to keep. Its operator can attach a bucket or a volume at /data.';

export function storageNotices({ config, mirror }: Services, vaultId: string): Notice[] {
  if (config.storage === 'temporary') return [{ code: 'no_lasting_storage', message: NO_LASTING_STORAGE }];
  if (!mirror?.isFailing(vaultId)) return [];
  const message =
    "Recent changes could not be copied to lasting storage, and would be lost in a restart. Export what you want to keep, and tell the server's operator.";
  return [{ code: 'mirror_failing', message }];
}
