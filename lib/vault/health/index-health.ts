import * as z from 'zod';
import { type EmptyingConfirmed, emptyingConfirmed, type IndexHealth, indexHealth } from '../../shapes/vault';
import { type Context, defineOperation } from '../core/operation';

async function healthFor({ vault, caller }: Context): Promise<IndexHealth> {
  const health = await vault.health(caller.folders);
  // Hide the time of the last change from a token limited to folders, since it reveals changes elsewhere.
  return caller.folders.length === 0
    ? health
    : { ...health, last_incremental_update: health.last_full_rebuild };
}

export const getIndexHealth = defineOperation({
  name: 'get_index_health',
  summary: 'The state of the index',
  requires: 'read',
  route: { address: 'GET /api/index/health', group: 'Vault' },
  worksWithoutFolder: true,
  input: z.strictObject({}),
  output: indexHealth,
  async run(context): Promise<IndexHealth> {
    // This starts a scan if the folder has just come back. If it is still unavailable, the answer says so.
    await context.vault.assertAvailable().catch(() => undefined);
    await context.vault.indexed('briefly');
    return healthFor(context);
  },
});

/** Reads every file again. Versions and history are kept, and the old index keeps serving meanwhile. */
export const rebuildIndex = defineOperation({
  name: 'rebuild_index',
  summary: 'Read every file again',
  requires: 'maintain',
  route: { address: 'POST /api/index/rebuild', group: 'Vault' },
  policy: { per_minute: 10, per_hour: 60 },
  input: z.strictObject({}),
  output: indexHealth,
  async run(context): Promise<IndexHealth> {
    const { vault, caller, signal, onProgress } = context;
    // Progress counts the whole vault's files, which a token limited to folders may not learn.
    await vault.rebuild({ signal, onProgress: caller.folders.length === 0 ? onProgress : undefined });
    return healthFor(context);
  },
});

/** Only the owner can tell an emptied folder from a drive that is not mounted. */
export const confirmEmpty = defineOperation({
  name: 'confirm_empty',
  summary: 'Say that a missing or empty folder was emptied on purpose',
  requires: 'owner',
  route: { address: 'POST /api/vault/confirm-empty', group: 'Vault' },
  worksWithoutFolder: true,
  input: z.strictObject({}),
  output: emptyingConfirmed,
  run: async ({ vault }): Promise<EmptyingConfirmed> => ({ deleted_count: await vault.confirmEmpty() }),
});
