import { setMaxListeners } from 'node:events';
import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import type { Authority } from '../access/authority';
import { isOpenToAll } from '../access/join-rules';
import { createSignInLink } from '../access/sign-in';
import { ensureNamedUser } from '../access/users';
import { publicOrigin } from '../config';
import { runtime, setRuntime } from '../http/runtime';
import { HttpServer } from '../http/server';
import { log } from '../log';
import { assertKnownResultLimits } from '../mcp/size';
import { TOOLS } from '../mcp/tools';
import { assertKnownFormats } from '../store/upkeep/data-folder';
import { assertUsable } from '../store/upkeep/examine-data';
import { LOCAL_USER, locateVault } from '../store/vault/location';
import { createServices } from '../vault/core/services';
import { NO_LASTING_STORAGE } from '../vault/health/storage-notices';
import { loadNextApp } from './next-app';
import { applyFlags, type Flags, subcommand } from './settings';
import { onStopSignal } from './signals';
import { closeStorage, openStorage } from './storage';
import { warmUp } from './warm-up';

async function shutDown(server: HttpServer): Promise<void> {
  const { stopping, services } = runtime();
  if (stopping.signal.aborted) return;
  stopping.abort();
  try {
    await server.close();
    await services.close().finally(closeStorage);
    process.exit(0);
  } catch (error) {
    log.error({ err: error }, 'The server did not stop cleanly');
    process.exit(1);
  }
}

async function howToSignIn(authority: Authority): Promise<string[]> {
  const { config } = authority;
  const { providers, admission } = config.access;
  if (providers.length > 0) {
    return [
      `Sign in at ${publicOrigin(config)} with ${providers.map(({ name }) => name).join(' or ')}.`,
      ...(isOpenToAll(admission)
        ? ['Anyone with such an account may join: TEPHRA_ALLOWED_* limits that.']
        : []),
    ];
  }
  await ensureNamedUser(authority, LOCAL_USER);
  return [
    `Your vault is ${locateVault(config, LOCAL_USER).folder}`,
    `Sign in with this link, which works once and for 15 minutes:\n`,
    `  ${await createSignInLink(authority, LOCAL_USER)}`,
  ];
}

async function serve(flags: Flags, buildDir: string): Promise<void> {
  const wanted = applyFlags(flags);
  assertKnownResultLimits(wanted, TOOLS);
  const server = new HttpServer();
  const config = applyFlags({ port: String(await server.listen(wanted.host, wanted.port)) });
  await openStorage(config, { keepsRunning: true });
  assertKnownFormats(config.dataDir);
  assertUsable(config);
  if (config.storage === 'temporary') log.warn(NO_LASTING_STORAGE);
  const [services, stopping] = [createServices(config), new AbortController()];
  setMaxListeners(0, stopping.signal);
  setRuntime({ services, stopping });
  await warmUp(services);
  server.serve(await loadNextApp(buildDir, config));
  // On a machine with much memory, V8 would let garbage grow to several times what is live.
  setFlagsFromString('--heap-growing-percent=40');
  onStopSignal(() => void shutDown(server));

  console.log(`Listening on ${config.host}:${config.port}\n${(await howToSignIn(services)).join('\n')}\n`);
}

export function serveCommand(buildDir: string): Command {
  return subcommand('serve', 'Serve the web app, the REST API and /api/mcp')
    .option('--port <n>', 'the port; 3000 by default, and 0 for any free one (PORT)')
    .option('--host <address>', 'the address to listen on; 127.0.0.1 by default (TEPHRA_HOST)')
    .option('--vault <dir>', `use this folder, in place, as the vault of "${LOCAL_USER}" (TEPHRA_VAULT)`)
    .action((flags: Flags) => serve(flags, buildDir));
}
