import { readFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import type createNext from 'next';
import { type Config, publicOrigin } from '../config';
import { log } from '../log';

/** Loads Next's standalone build from `dir`, set up as the `server.js` that Next generates would. */
export async function loadNextApp(dir: string, config: Config): Promise<RequestListener> {
  const built = JSON.parse(readFileSync(join(dir, '.next/required-server-files.json'), 'utf8')) as {
    config: unknown;
  };
  Object.assign(process.env, {
    NODE_ENV: 'production',
    NEXT_TELEMETRY_DISABLED: '1',
    __NEXT_PRIVATE_STANDALONE_CONFIG: JSON.stringify(built.config),
    // Without it, next-auth builds its addresses from the one that the server is bound to.
    AUTH_URL: publicOrigin(config),
  });
  // Next prints errors that a page throws. That would break the log's JSON lines, and could quote a note.
  console.error = (...parts: unknown[]): void =>
    log.error({ err: parts.find((part) => part instanceof Error) }, 'Next reported a fault');
  process.chdir(dir);
  const next = createRequire(join(dir, 'package.json'))('next') as typeof createNext;
  const app = next({ dir, dev: false, quiet: true, hostname: config.host, port: config.port });
  // Next would print how long its settings took to load, `quiet` or not.
  const print = console.log;
  console.log = (): void => undefined;
  await app.prepare().finally(() => (console.log = print));
  const handle = app.getRequestHandler();
  return (request, response) => void handle(request, response);
}
