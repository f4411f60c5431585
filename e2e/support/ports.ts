import { randomInt } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';

async function occupy(port: number) {
  const server = createServer().listen(port, '127.0.0.1').unref();
  return once(server, 'listening').then(
    () => server,
    () => undefined,
  );
}

/**
 * A port that stays free while its server restarts. It lies below those that the system hands out, and
 * this process holds the odd one after it until it exits, which keeps other tests away.
 */
export async function reservePort() {
  for (;;) {
    const port = 2 * randomInt(10_000, 15_000);
    const probe = (await occupy(port + 1)) && (await occupy(port));
    if (!probe) continue;
    await once(probe.close(), 'close');
    return String(port);
  }
}
