import { setTimeout as sleep } from 'node:timers/promises';
import { log } from '../log';
import type { Services } from '../vault/core/services';
import { wakeWorker } from '../workers/pool';

/** Time for the scan to reach a worker before loading Next blocks this thread. */
const HEAD_START_MS = 50;

async function openLastVault({ accounts, vaults }: Services): Promise<void> {
  const user = await accounts.lastActiveUser();
  if (user === undefined) return wakeWorker();
  const { vault, release } = await vaults.lease(user);
  await vault.indexed('briefly').finally(release);
}

/** While the server starts, scans the most recently used vault on a worker. */
export async function warmUp(services: Services): Promise<void> {
  const opening = openLastVault(services).catch((error: unknown) =>
    log.warn({ err: error }, 'A vault could not be opened ahead of its use'),
  );
  await Promise.race([opening, sleep(HEAD_START_MS)]);
}
