import { perProcess } from '../per-process';
import type { Services } from '../vault/core/services';

/** The running server's own state. */
export interface Runtime {
  services: Services;
  /** Aborted at shutdown, which ends open streams. */
  stopping: AbortController;
}

/** Called once by `tephra serve`, so that routes need not import everything that the services depend on. */
export function setRuntime(started: Runtime): void {
  perProcess('runtime', () => started);
}

export function runtime(): Runtime {
  return perProcess('runtime', () => {
    throw new Error('Tephra must be started with the tephra command');
  });
}
