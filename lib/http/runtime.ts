import { setMaxListeners } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { loadConfig } from '../config';
import { perProcess } from '../per-process';
import { createServices, type Services } from '../vault/core/services';

const SHUTDOWN_PATIENCE_MS = 10_000;

/** The running server's own state. */
export interface Runtime {
  services: Services;
  /** Aborted at shutdown, which ends open streams. */
  stopping: AbortController;
  requestsUnderWay: number;
}

export function runtime(): Runtime {
  return perProcess('runtime', () => {
    const stopping = new AbortController();
    setMaxListeners(0, stopping.signal);
    return { services: createServices(loadConfig()), stopping, requestsUnderWay: 0 };
  });
}

/** Refuses new requests, lets those under way finish, and closes the databases. */
export async function shutDown(): Promise<void> {
  const state = runtime();
  state.stopping.abort();
  const deadline = Date.now() + SHUTDOWN_PATIENCE_MS;
  // At least one pause, for answers that are made but not yet sent.
  do await sleep(50);
  while (state.requestsUnderWay > 0 && Date.now() < deadline);
  await state.services.close();
}
