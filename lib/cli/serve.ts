import { once } from 'node:events';
import { type AddressInfo, connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Command } from 'commander';
import { createSignInLink } from '../access/sign-in';
import { ensureNamedUser } from '../access/users';
import { type Config, publicOrigin, SettingError } from '../config';
import { runtime, shutDown } from '../http/runtime';
import { errorCode } from '../store/disk/disk-errors';
import { LOCAL_USER, locateVault } from '../store/layout';
import { applyFlags, type Flags, subcommand } from './settings';

/** Longer than common proxies keep an idle connection, so that the proxy is the one to close it. */
const KEEP_ALIVE_MS = 75_000;

/** Tries the address first, to refuse a taken one in plain words and to turn port 0 into a number. */
async function claimPort({ host, port }: Config): Promise<number> {
  const probe = createServer().listen(port, host);
  await once(probe, 'listening').catch((error: unknown) => {
    throw new SettingError(
      errorCode(error) === 'EADDRINUSE'
        ? `Port ${port} is in use. Stop what is on it, or choose another with --port.`
        : `Cannot listen on ${host}:${port} (${errorCode(error)}). Check --host and --port.`,
    );
  });
  const claimed = (probe.address() as AddressInfo).port;
  await once(probe.close(), 'close');
  return claimed;
}

async function untilListening(config: Config): Promise<void> {
  const host = new URL(publicOrigin({ ...config, publicUrl: undefined })).hostname.replace(/[[\]]/g, '');
  for (;;) {
    const socket = connect(config.port, host);
    const isUp = await once(socket, 'connect').then(Boolean, () => false);
    socket.destroy();
    if (isUp) return;
    await sleep(20);
  }
}

function stopOnSignals(): void {
  let isStopping = false;
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.on(signal, () => {
      if (isStopping) return;
      isStopping = true;
      void shutDown().finally(() => process.exit(0));
    });
  }
}

async function serve(flags: Flags, nextServer: URL): Promise<void> {
  const port = String(await claimPort(applyFlags(flags)));
  const config = applyFlags({ port });
  Object.assign(process.env, {
    HOSTNAME: config.host,
    AUTH_URL: publicOrigin(config),
    KEEP_ALIVE_TIMEOUT: String(KEEP_ALIVE_MS),
    NEXT_MANUAL_SIG_HANDLE: '1',
    NEXT_TELEMETRY_DISABLED: '1',
  });
  const { services } = runtime();
  await ensureNamedUser(services, LOCAL_USER);
  stopOnSignals();

  await import(nextServer.href);
  await untilListening(config);
  const greeting = [
    `Listening on ${config.host}:${port}`,
    `Your vault is ${locateVault(config, LOCAL_USER).folder}`,
    `Sign in with this link, which works once and for 15 minutes:\n`,
    `  ${await createSignInLink(services, LOCAL_USER)}`,
  ];
  console.log(`\n${greeting.join('\n')}\n`);
}

export function serveCommand(nextServer: URL): Command {
  return subcommand('serve', 'Serve the web app, the REST API and /api/mcp')
    .option('--port <n>', 'the port; 3000 by default, and 0 for any free one (PORT)')
    .option('--host <address>', 'the address to listen on; 127.0.0.1 by default (TEPHRA_HOST)')
    .option('--vault <dir>', `use this folder, in place, as the vault of "${LOCAL_USER}" (TEPHRA_VAULT)`)
    .action((flags: Flags) => serve(flags, nextServer));
}
