import { setMaxListeners } from 'node:events';
import { loadConfig } from '../config';
import { perProcess } from '../per-process';
import { createServices, type Services } from '../vault/core/services';

/** The running server's own state. */
export interface Runtime {
  services: Services;
  /** Aborted at shutdown, which ends open streams. */
  stopping: AbortController;
}

export function runtime(): Runtime {
  return perProcess('runtime', () => {
    const stopping = new AbortController();
    setMaxListeners(0, stopping.signal);
    return { services: createServices(loadConfig()), stopping };
  });
}
