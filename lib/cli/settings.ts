import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import { Command } from 'commander';
import { type Caller, personCaller } from '../access/caller';
import { ensureNamedUser } from '../access/users';
import { type Config, loadConfig, SettingError } from '../config';
import { LOCAL_USER, locateVault, realPathOf, stateDirOf } from '../store/vault/location';
import { createServices, type Services } from '../vault/core/services';
import { openStorage } from './storage';

export interface Flags {
  data?: string;
  port?: string;
  host?: string;
  vault?: string;
}

const FLAG_SETTINGS = {
  data: 'TEPHRA_DATA',
  port: 'PORT',
  host: 'TEPHRA_HOST',
  vault: 'TEPHRA_VAULT',
} as const;

export function subcommand(name: string, description: string): Command {
  return new Command(name).description(description).option('--data <dir>', 'the data folder (TEPHRA_DATA)');
}

/** A subcommand that works on one user's vault. */
export function vaultSubcommand(name: string, description: string): Command {
  return subcommand(name, description)
    .option('--user <name>', 'whose vault', LOCAL_USER)
    .option('--vault <dir>', `use this folder, in place, as the vault of "${LOCAL_USER}"`);
}

function assertUsableVault(config: Config, folder: string): void {
  // A missing folder that was served before is probably unmounted and not misspelt, so allow it.
  const isKnown = existsSync(locateVault(config, LOCAL_USER).stateDir);
  if (!isKnown && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SettingError(`The vault ${folder} is not a folder. Name one that exists.`);
  }
  for (const root of new Set([folder, realPathOf(folder)])) {
    const way = relative(root, stateDirOf(config));
    if (way.split(sep)[0] === '..' || isAbsolute(way)) continue;
    throw new SettingError(
      `The data folder ${config.dataDir} lies inside the vault. Choose another with --data.`,
    );
  }
}

/** Windows' shells and MCP clients' configurations pass `~/Notes` on as written. A real folder named `~` wins. */
function withHome(path: string): string {
  return existsSync('~') ? path : path.replace(/^~(?=$|[\\/])/, () => homedir());
}

/** Flags become settings, so that the server and its threads all read the same ones. */
export function applyFlags(flags: Flags): Config {
  for (const [flag, setting] of Object.entries(FLAG_SETTINGS)) {
    const value = flags[flag as keyof Flags];
    if (value !== undefined) process.env[setting] = value;
  }
  // Make the paths absolute, because Next changes the working directory.
  for (const setting of [FLAG_SETTINGS.data, FLAG_SETTINGS.vault]) {
    if (process.env[setting]) process.env[setting] = resolve(withHome(process.env[setting]));
  }
  const config = loadConfig();
  if (config.localVault) assertUsableVault(config, config.localVault);
  return config;
}

/** Runs `work` as the named user, creating them unless `mustExist` is set. No welcome notes are added. */
export async function asUser(
  flags: Flags & { user: string; mustExist?: boolean; keepsRunning?: boolean },
  work: (services: Services, caller: Caller) => Promise<void>,
): Promise<void> {
  if (flags.vault && flags.user !== LOCAL_USER) {
    throw new SettingError(`--vault is always the vault of "${LOCAL_USER}". Leave --user out.`);
  }
  const config = applyFlags(flags);
  await openStorage(config, flags);
  const services = createServices(config, { welcome: false });
  try {
    const known = await services.accounts.user(flags.user);
    const { folder, stateDir } = locateVault(services.config, flags.user);
    if (!known && flags.mustExist && !existsSync(folder) && !existsSync(stateDir)) {
      throw new SettingError(
        `There is no user "${flags.user}" in ${services.config.dataDir}. Check --user and --data.`,
      );
    }
    const { id, name } = known?.id === flags.user ? known : await ensureNamedUser(services, flags.user);
    await work(services, personCaller(id, { kind: 'process' }, name));
  } finally {
    await services.close();
  }
}

export async function userNames(flags: Flags): Promise<string[]> {
  if (flags.vault) return [LOCAL_USER];
  const config = applyFlags(flags);
  await openStorage(config);
  const services = createServices(config);
  try {
    return (await services.accounts.users()).map(({ id }) => id);
  } finally {
    await services.close();
  }
}
