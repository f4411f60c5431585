import { type Authority, createAuthority } from '../../access/authority';
import { Guard } from '../../access/policy/guard';
import type { Config } from '../../config';
import { log } from '../../log';
import type { Mirror } from '../../store/mirror/mirror';
import { running } from '../../store/mirror/running';
import { VaultPool } from '../../store/vault/pool';
import { welcomeIfNew } from '../account/welcome';
import { POLICY_NAMES } from '../operations';
import { startTracing, type Tracing } from './tracing';

/** All that a process keeps open. */
export interface Services extends Authority {
  vaults: VaultPool;
  /** Only in mirror mode. */
  mirror: Mirror | undefined;
  guard: Guard;
  tracing: Promise<Tracing> | undefined;
  close(): Promise<void>;
}

export function createServices(config: Config, { welcome = true } = {}): Services {
  log.level = config.logLevel;
  const guard = new Guard(config, POLICY_NAMES);
  const tracing = config.traceProtocol && startTracing(config.traceProtocol);
  const authority = createAuthority(config);
  const vaults = new VaultPool(config, async (vault, location) => {
    if (welcome && !location.inPlace) await welcomeIfNew(vault);
  });
  return {
    ...authority,
    vaults,
    mirror: running.mirror,
    guard,
    tracing,
    async close() {
      await vaults.close();
      await authority.accounts.close();
      await (
        await tracing
      )
        ?.close()
        .catch((error: unknown) => log.warn({ err: error }, 'Spans could not be sent'));
    },
  };
}
