import { describeLimit } from '../config';
import { TephraError } from '../errors';
import type { VaultParts } from './parts';

export interface Growth {
  files: number;
  bytes: number;
}

/** A change that adds nothing always passes, so that a full vault can still be tidied. */
export function assertWithinQuota({ status, limits }: VaultParts, growth: Growth): void {
  const usage = status.usage();
  if (growth.files > 0 && usage.files + growth.files > limits.vaultFiles) {
    const limit = describeLimit(limits, 'vaultFiles');
    throw new TephraError(
      'quota_exceeded',
      `The vault is full: the limit in files is ${limit}. Delete some first.`,
    );
  }
  if (growth.bytes > 0 && usage.bytes + growth.bytes > limits.vaultBytes) {
    const limit = describeLimit(limits, 'vaultBytes');
    const message = `The vault is full: the limit in bytes, history included, is ${limit}. Ask the operator to raise it.`;
    throw new TephraError('quota_exceeded', message);
  }
}
