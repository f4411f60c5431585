import { type Authority, createAuthority } from '../../access/authority';
import { RateLimit } from '../../access/rate-limit';
import type { Config } from '../../config';
import { log } from '../../log';
import { VaultPool } from '../../store/vault-pool';
import { welcomeIfNew } from '../welcome';

/** All that a process keeps open. */
export interface Services extends Authority {
  vaults: VaultPool;
  tokenRate: RateLimit;
  close(): Promise<void>;
}

export function createServices(config: Config, { welcome = true } = {}): Services {
  log.level = config.logLevel;
  const authority = createAuthority(config);
  const vaults = new VaultPool(config, async (vault, location) => {
    if (welcome && !location.inPlace) await welcomeIfNew(vault);
  });
  return {
    ...authority,
    vaults,
    tokenRate: new RateLimit(config.rateLimit, 60, `${config.rateLimit} a minute (TEPHRA_RATE_LIMIT)`),
    async close() {
      await vaults.close();
      await authority.accounts.close();
    },
  };
}
