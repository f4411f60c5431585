import { setMaxListeners } from 'node:events';
import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Config } from '../../config';
import { TephraError } from '../../errors';
import { log } from '../../log';
import { runTask } from '../../workers/pool';
import type { VaultStore } from '../contract/vault-store';
import { isDamage } from '../disk/disk-errors';
import { locateVault, type VaultLocation } from './location';
import { rebuildDatabaseTask } from './rebuild-database';
import { SqliteVault } from './sqlite-vault';

const INSPECTION_MS = 1000;
const DRAIN_MS = 5000;
const REMOVAL_PATIENCE_MS = 15_000;

export interface Lease {
  vault: VaultStore;
  location: VaultLocation;
  /** Aborted when the pool discards this open vault, as after damage. A new lease opens it again. */
  retired: AbortSignal;
  /** Has the database checked, and rebuilt if need be, before the next lease. */
  reportDamage(): void;
  release(): void;
}

interface OpenVault {
  vault: VaultStore;
  location: VaultLocation;
  prepared: Promise<void>;
  leases: number;
  retiring: AbortController;
  /** The database file's inode when it was opened. */
  inode: number | undefined;
}

function inodeOf({ stateDir }: VaultLocation): number | undefined {
  try {
    return statSync(join(stateDir, 'vault.db')).ino;
  } catch {
    return undefined;
  }
}

/** Keeps the most recently used vaults open. One that is in use is never closed. */
export class VaultPool {
  /** In order of last use. */
  private readonly open = new Map<string, OpenVault>();
  /** Removed vaults, each with a function that checks whether its account has been created again. */
  private readonly removed = new Map<string, () => Promise<boolean>>();
  private readonly recovering = new Map<string, Promise<void>>();
  /** Reopens a vault whose database was deleted or replaced. SQLite would keep writing to the old file. */
  private readonly inspection = setInterval(() => {
    for (const [vaultId, entry] of this.open)
      if (inodeOf(entry.location) !== entry.inode) this.retire(vaultId, entry);
  }, INSPECTION_MS).unref();

  constructor(
    private readonly config: Config,
    /** Runs each time a vault is opened, before anyone uses it. */
    private readonly prepare: (vault: VaultStore, location: VaultLocation) => Promise<void>,
  ) {}

  async lease(vaultId: string): Promise<Lease> {
    const isBack = this.removed.get(vaultId);
    // Otherwise a request authorised just before the removal would recreate the folder.
    if (isBack && !(await isBack())) throw new TephraError('unauthorized', 'This account has been deleted.');
    this.removed.delete(vaultId);
    let entry: OpenVault;
    // Do not await between finding the vault and counting its lease, or it could be closed in between.
    for (let hasRecovered = false; ; hasRecovered = true) {
      while (this.recovering.has(vaultId)) await this.recovering.get(vaultId);
      try {
        entry = this.open.get(vaultId) ?? this.openVault(vaultId);
        break;
      } catch (error) {
        if (hasRecovered || !isDamage(error)) throw error;
        this.recover(vaultId, Promise.resolve());
      }
    }
    this.open.delete(vaultId);
    this.open.set(vaultId, entry);
    entry.leases += 1;
    await entry.prepared;

    let isHeld = true;
    const release = (): void => {
      if (isHeld) entry.leases -= 1;
      isHeld = false;
      this.trim();
    };
    const { vault, location, retiring } = entry;
    return {
      vault,
      location,
      retired: retiring.signal,
      reportDamage: () => this.retire(vaultId, entry),
      release,
    };
  }

  /** Closes a vault once its calls have ended, and deletes it. A folder served in place keeps its files. */
  async remove(vaultId: string, isBack: () => Promise<boolean>): Promise<void> {
    this.removed.set(vaultId, isBack);
    for (const deadline = Date.now() + REMOVAL_PATIENCE_MS; this.open.get(vaultId)?.leases; await sleep(20)) {
      if (Date.now() > deadline)
        throw new TephraError(
          'busy',
          'The vault is busy with a long operation, and nothing was deleted. Try again.',
        );
    }
    await this.recovering.get(vaultId);
    const entry = this.open.get(vaultId);
    this.open.delete(vaultId);
    await entry?.vault.close();
    const { folder, stateDir, inPlace } = locateVault(this.config, vaultId);
    for (const path of inPlace ? [stateDir] : [folder, stateDir])
      await rm(path, { recursive: true, force: true, maxRetries: 3 });
  }

  async close(): Promise<void> {
    clearInterval(this.inspection);
    await Promise.all(this.recovering.values());
    const entries = [...this.open.values()];
    this.open.clear();
    await Promise.all(entries.map(({ vault }) => vault.close()));
  }

  private retire(vaultId: string, entry: OpenVault): void {
    if (this.open.get(vaultId) !== entry) return;
    this.open.delete(vaultId);
    const close = async (): Promise<void> => {
      entry.retiring.abort();
      for (const end = Date.now() + DRAIN_MS; entry.leases > 0 && Date.now() < end;) await sleep(10);
      await entry.vault.close();
    };
    this.recover(vaultId, close());
  }

  private recover(vaultId: string, closed: Promise<void>): void {
    const recovery = closed
      .then(() => runTask(rebuildDatabaseTask, locateVault(this.config, vaultId)))
      .then((damage) => damage && log.error({ user: vaultId, damage }, "A vault's database was set aside"))
      .catch((error: unknown) => log.error({ user: vaultId, err: error }, 'A vault could not be recovered'))
      .then(() => void this.recovering.delete(vaultId));
    this.recovering.set(vaultId, recovery);
  }

  private openVault(vaultId: string): OpenVault {
    const location = locateVault(this.config, vaultId);
    const vault = new SqliteVault(location, {
      pollSeconds: this.config.pollSeconds,
      onDamage: () => this.retire(vaultId, entry),
    });
    const prepared = this.prepare(vault, location).catch((error: unknown) => {
      if (isDamage(error)) this.retire(vaultId, entry);
      log.error({ err: error }, 'A vault could not be prepared');
    });
    const retiring = new AbortController();
    setMaxListeners(0, retiring.signal);
    const entry: OpenVault = { vault, location, prepared, leases: 0, retiring, inode: inodeOf(location) };
    return entry;
  }

  private trim(): void {
    for (const [vaultId, { vault, leases }] of this.open) {
      if (this.open.size <= this.config.openVaults) return;
      if (leases > 0) continue;
      this.open.delete(vaultId);
      vault.close().catch((error: unknown) => log.error({ err: error }, 'A vault could not be closed'));
    }
  }
}
