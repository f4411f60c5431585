import { readdirSync } from 'node:fs';
import { listRuns } from '@/lib/vault/activity/runs';
import { undoRun } from '@/lib/vault/undo/undo';
import type { LocalVault } from './local';

export async function latestRun(local: LocalVault, actor = 'agent') {
  return (await local.run(listRuns, { actor })).runs[0];
}

export async function undoLatest(local: LocalVault, options: object = {}) {
  return local.run(undoRun, { id: (await latestRun(local)).id, ...options });
}

/** Every file's bytes, and every folder. */
export function snapshot(local: LocalVault) {
  return { files: local.files('latin1'), entries: readdirSync(local.folder, { recursive: true }).sort() };
}
