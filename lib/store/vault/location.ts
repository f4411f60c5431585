import { createHash } from 'node:crypto';
import { readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Config, Limits } from '../../config';

/** The user whom `serve` signs in, and whose vault `--vault` replaces. */
export const LOCAL_USER = 'local';

/** All that is needed to open a vault, as plain data for worker threads. */
export interface VaultLocation {
  folder: string;
  /** Its database, lock and temporary files. */
  stateDir: string;
  /** Whether this is an existing folder served in place with `--vault`. */
  inPlace: boolean;
  limits: Limits;
  retention: Config['retention'];
}

export function stateDirOf(config: Pick<Config, 'dataDir'>): string {
  return join(config.dataDir, 'state');
}

/** Like `realpath`, but also works for a path or link target that is currently missing. */
export function realPathOf(path: string, linksLeft = 40): string {
  try {
    return realpathSync(path);
  } catch {
    if (dirname(path) === path || linksLeft === 0) return path;
  }
  const parent = realPathOf(dirname(path), linksLeft);
  try {
    return realPathOf(resolve(parent, readlinkSync(join(parent, basename(path)))), linksLeft - 1);
  } catch {
    return join(parent, basename(path));
  }
}

export function locateVault(config: Config, vaultId: string): VaultLocation {
  const { limits, retention } = config;
  if (vaultId === LOCAL_USER && config.localVault) {
    // Keyed on the folder, so that serving another one never mixes two histories.
    const folder = realPathOf(config.localVault);
    const key = createHash('sha256').update(folder).digest('hex').slice(0, 16);
    return { folder, stateDir: join(stateDirOf(config), 'folders', key), inPlace: true, limits, retention };
  }
  const folder = join(config.dataDir, 'vaults', vaultId);
  return { folder, stateDir: join(stateDirOf(config), 'vaults', vaultId), inPlace: false, limits, retention };
}
