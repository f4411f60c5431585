import { z } from 'zod';
import type { IndexHealth } from '../shapes/vault';
import { defineOperation } from './core/operation';

export const getIndexHealth = defineOperation({
  name: 'get_index_health',
  requires: 'read',
  input: z.strictObject({}),
  async run({ vault, caller }): Promise<IndexHealth> {
    await vault.indexed('briefly');
    return vault.health(caller.folders);
  },
});

/** Reads every file again. Versions and history stay, and so does the old index until each row is replaced. */
export const rebuildIndex = defineOperation({
  name: 'rebuild_index',
  requires: 'maintain',
  policy: { per_minute: 10, per_hour: 60 },
  input: z.strictObject({}),
  async run({ vault, caller, signal, onProgress }): Promise<IndexHealth> {
    // Progress counts the whole vault's files, which a token limited to folders may not learn.
    await vault.rebuild({ signal, onProgress: caller.folders.length === 0 ? onProgress : undefined });
    return vault.health(caller.folders);
  },
});
