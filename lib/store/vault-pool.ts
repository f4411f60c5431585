import { rm } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../config';
import { TephraError } from '../errors';
import { log } from '../log';
import { locateVault, type VaultLocation } from './layout';
import { SqliteVault } from './sqlite-vault';
import type { VaultStore } from './types';

export interface Lease {
  vault: VaultStore;
  location: VaultLocation;
  release(): void;
}

interface OpenVault {
  vault: VaultStore;
  location: VaultLocation;
  prepared: Promise<void>;
  leases: number;
}

const REMOVAL_PATIENCE_MS = 15_000;

/** Keeps the most recently used vaults open. One that is in use is never closed. */
export class VaultPool {
  /** In order of last use. */
  private readonly open = new Map<string, OpenVault>();
  /** Removed vaults, each with the test of whether its user has come back. */
  private readonly removed = new Map<string, () => Promise<boolean>>();

  constructor(
    private readonly config: Config,
    /** Runs each time a vault is opened, before anyone uses it. */
    private readonly prepare: (vault: VaultStore, location: VaultLocation) => Promise<void>,
  ) {}

  async lease(userId: string): Promise<Lease> {
    const isBack = this.removed.get(userId);
    // A request let in just before the removal would otherwise make the folder again.
    if (isBack && !(await isBack())) throw new TephraError('unauthorized', 'This account has been deleted.');
    this.removed.delete(userId);
    const entry = this.open.get(userId) ?? this.openVault(userId);
    this.open.delete(userId);
    this.open.set(userId, entry);
    entry.leases += 1;
    await entry.prepared;

    let isHeld = true;
    const release = (): void => {
      if (isHeld) entry.leases -= 1;
      isHeld = false;
      this.trim();
    };
    return { vault: entry.vault, location: entry.location, release };
  }

  /** Closes a vault once its calls have ended, and deletes it. A folder served in place keeps its files. */
  async remove(userId: string, isBack: () => Promise<boolean>): Promise<void> {
    this.removed.set(userId, isBack);
    for (const deadline = Date.now() + REMOVAL_PATIENCE_MS; this.open.get(userId)?.leases; await sleep(20)) {
      if (Date.now() > deadline)
        throw new TephraError(
          'busy',
          'The vault is busy with long work, and nothing was deleted. Try again.',
        );
    }
    const entry = this.open.get(userId);
    this.open.delete(userId);
    await entry?.vault.close();
    const { folder, stateDir, inPlace } = locateVault(this.config, userId);
    for (const path of inPlace ? [stateDir] : [folder, stateDir])
      await rm(path, { recursive: true, force: true, maxRetries: 3 });
  }

  async close(): Promise<void> {
    const entries = [...this.open.values()];
    this.open.clear();
    await Promise.all(entries.map(({ vault }) => vault.close()));
  }

  private openVault(userId: string): OpenVault {
    const location = locateVault(this.config, userId);
    const vault = new SqliteVault(location, this.config);
    const prepared = this.prepare(vault, location).catch((error: unknown) => {
      log.error({ err: error }, 'A vault could not be prepared');
    });
    return { vault, location, prepared, leases: 0 };
  }

  private trim(): void {
    for (const [userId, { vault, leases }] of this.open) {
      if (this.open.size <= this.config.openVaults) return;
      if (leases > 0) continue;
      this.open.delete(userId);
      vault.close().catch((error: unknown) => log.error({ err: error }, 'A vault could not be closed'));
    }
  }
}
