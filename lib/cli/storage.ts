import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Config, SettingError } from '../config';
import { log } from '../log';
import { Mirror } from '../store/mirror/mirror';
import { CLAIM_FILE } from '../store/mirror/records';
import { running } from '../store/mirror/running';
import { ACCOUNTS } from '../store/upkeep/data-folder';

/** Readies the data folder. In mirror mode that restores it, and `closeStorage` must follow. */
export async function openStorage(config: Config, { keepsRunning = false } = {}): Promise<void> {
  const { dataDir, mirrorDir } = config;
  log.level = config.logLevel;
  if (!mirrorDir && existsSync(join(dataDir, CLAIM_FILE)) && !existsSync(join(dataDir, ACCOUNTS)))
    throw new SettingError(`${dataDir} is a mirror. Set TEPHRA_STORAGE=mirror to use it.`);
  if (!mirrorDir || running.mirror) return;
  const mirror = new Mirror(config, mirrorDir);
  await mirror.open();
  running.mirror = mirror;
  if (keepsRunning) mirror.start();
}

export async function closeStorage(): Promise<void> {
  const { mirror } = running;
  running.mirror = undefined;
  if (mirror && !(await mirror.close()))
    throw new SettingError(
      `Not everything could be copied to the mirror ${mirror.bucket.root}. See the log.`,
    );
}
