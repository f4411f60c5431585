import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { temporaryDir, writeFiles } from '@/e2e/support/files';
import { loadConfig } from '../../config';
import { locateVault } from '../vault/location';
import { SqliteVault } from '../vault/sqlite-vault';
import { describeStoreContract } from './suites/contract';
import type { VaultStore } from './vault-store';

describeStoreContract('files and SQLite', async (settings) => {
  const data = temporaryDir();
  const location = locateVault(loadConfig({ ...settings, TEPHRA_DATA: data }), 'owner');
  const { folder } = location;
  const handles: VaultStore[] = [];
  onTestFinished(async () => {
    for (const handle of handles) await handle.close();
    await rm(data, { recursive: true });
  });
  return {
    async open() {
      const vault = new SqliteVault(location, { pollSeconds: 0 });
      handles.push(vault);
      return vault;
    },
    outside: {
      write: async (path, text) => writeFiles(folder, { [path]: text }),
      move: (from, to) => rename(join(folder, from), join(folder, to)),
      remove: (path) => rm(join(folder, path), { recursive: true }),
    },
  };
});
