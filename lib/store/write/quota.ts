import { describeLimit } from '../../config';
import { TephraError } from '../../errors';
import type { VaultHandles } from '../vault/handles';

/**
 * Changes that shrink the files may exceed the quota with their history, by the quota itself or at least this
 * much.
 */
const LEAST_GRACE_BYTES = 64 * 1024 * 1024;

export interface Growth {
  files: number;
  bytes: number;
  /** Additional bytes stored in history. */
  historyBytes?: number;
}

/** A change that adds nothing, or shrinks the files, passes, so that a full vault can still be tidied. */
export function assertWithinQuota({ status, limits }: VaultHandles, growth: Growth): void {
  const usage = status.usage();
  if (growth.files > 0 && usage.files + growth.files > limits.vaultFiles) {
    const limit = describeLimit(limits, 'vaultFiles');
    throw new TephraError(
      'quota_exceeded',
      `The vault is full: the limit in files is ${limit}. Delete some first.`,
    );
  }
  const bytes = growth.bytes + (growth.historyBytes ?? 0);
  const grace = growth.bytes < 0 ? Math.max(limits.vaultBytes, LEAST_GRACE_BYTES) : 0;
  if (bytes > 0 && usage.bytes + bytes > limits.vaultBytes + grace) {
    const limit = describeLimit(limits, 'vaultBytes');
    const message = `The vault is full: the limit in bytes, history included, is ${limit}. Purge the trash or long histories, or ask the operator to raise it.`;
    throw new TephraError('quota_exceeded', message);
  }
}
