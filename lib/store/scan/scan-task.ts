import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { WorkerTask } from '../../workers/pool';
import { TEMPORARY_NAME } from '../disk/vault-folder';
import { VaultHandles } from '../vault/handles';
import type { VaultLocation } from '../vault/location';
import type { Missing } from './confirm-missing';
import { scan } from './scan';

/** Raise this when the same text would be indexed differently: every vault is then read again. */
const INDEX_VERSION = 2;

export interface ScanRequest {
  location: VaultLocation;
  roots: readonly string[];
  occasion: 'opening' | 'rebuild' | 'change';
  missingBefore?: Missing;
}

function indexFormat({ limits }: VaultLocation): string {
  return [INDEX_VERSION, limits.noteBytes, limits.frontmatterBytes, limits.yamlAliases].join();
}

/** With the lock held, any temporary file is one that a crash left. */
async function removeLeftovers({ disk }: VaultHandles): Promise<void> {
  for (const folder of [disk.temporaryDir, disk.root]) {
    for (const name of readdirSync(folder))
      if (TEMPORARY_NAME.test(name)) await disk.discard(join(folder, name));
  }
}

export function markRebuilt(handles: VaultHandles): void {
  handles.db.transaction(() => {
    handles.status.markRebuilt(indexFormat(handles.location));
    handles.events.append({ type: 'refresh' });
  });
}

export const scanTask: WorkerTask<ScanRequest, Missing | undefined> = {
  name: 'scan',
  lane: 'bulk',
  isRepeatable: true,
  async run({ location, roots, occasion, missingBefore }, controls) {
    const handles = new VaultHandles(location);
    try {
      handles.db.prepareForBulk();
      if (occasion === 'opening') await handles.locked(() => removeLeftovers(handles));
      const isOutdated = occasion === 'opening' && handles.status.indexFormat() !== indexFormat(location);
      const reread = occasion === 'rebuild' || isOutdated;
      const missing = await scan(handles, roots, { ...controls, reread, missingBefore });
      if (reread) await handles.locked(async () => markRebuilt(handles));
      return missing;
    } finally {
      await handles.close();
    }
  },
};
