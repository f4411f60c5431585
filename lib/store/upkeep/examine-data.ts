import { accessSync, chmodSync, constants, mkdirSync, readFileSync, statfsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ACCOUNT_MIGRATIONS } from '../../../db';
import { type Config, SettingError } from '../../config';
import { log } from '../../log';
import { errorCode } from '../disk/disk-errors';
import { findDamage, hasDatabase } from '../sql/database-files';
import { dropOrphans, salvageDatabase } from '../sql/salvage';
import { ACCOUNTS, SECRET, stateFolders } from './data-folder';
import type { Finding } from './examine';

const CHECK_ACCESS = 'Check its owner, its mode and how it is mounted.';
const LITTLE_SPACE_BYTES = 100 * 1024 * 1024;

function* examineSecret({ dataDir, secret }: Config): Generator<Finding> {
  const file = join(dataDir, SECRET);
  const stats = statSync(file, { throwIfNoEntry: false });
  if (secret) return;
  if (!stats || readFileSync(file, 'utf8').trim().length < 16) {
    const remedy =
      'Restore it from a backup. If the file is absent, a new one is generated, which invalidates all tokens.';
    yield { problem: `${file} is missing or damaged.`, remedy };
  } else if (process.platform !== 'win32' && stats.mode & 0o077) {
    const repair = async (): Promise<void> => chmodSync(file, 0o600);
    yield { problem: `Other users can read ${file}.`, remedy: 'Give it mode 600.', repair };
  }
}

function whyUnwritable({ dataDir }: Config): string | undefined {
  try {
    mkdirSync(join(dataDir, 'state'), { recursive: true, mode: 0o700 });
    accessSync(join(dataDir, 'state'), constants.W_OK);
    return undefined;
  } catch (error) {
    const cause = errorCode(error) === 'EROFS' ? 'its disk is read-only' : errorCode(error);
    return `The data folder ${dataDir} (TEPHRA_DATA) cannot be written: ${cause}.`;
  }
}

/** Fails at startup, with a clear message, if the data folder is unwritable or the accounts database is damaged. */
export function assertUsable(config: Config): void {
  const problem = whyUnwritable(config);
  if (problem) throw new SettingError(`${problem} ${CHECK_ACCESS}`);
  const file = join(config.dataDir, ACCOUNTS);
  const damage = hasDatabase(file) && findDamage(file, 'quick');
  if (damage)
    throw new SettingError(`${file} is damaged: ${damage}. Restore a backup, or run tephra doctor.`);
  if (!hasDatabase(file) && stateFolders(config.dataDir).length > 0)
    log.error(
      'The accounts database is missing, so all tokens and sign-ins are invalid. Vaults are not affected.',
    );
}

/** Checks what all vaults share: the data folder, free space, the secret and the accounts database. */
export function* examineData(config: Config): Generator<Finding> {
  const { dataDir } = config;
  const unwritable = whyUnwritable(config);
  if (unwritable) {
    yield { problem: unwritable, remedy: CHECK_ACCESS };
    return;
  }
  const { bavail, bsize } = statfsSync(dataDir);
  if (bavail * bsize < LITTLE_SPACE_BYTES)
    yield { problem: 'The disk has less than 100 MiB free.', remedy: 'Free some space.', isAdvice: true };
  yield* examineSecret(config);

  const file = join(dataDir, ACCOUNTS);
  const damage = findDamage(file);
  if (!damage) return;
  yield {
    problem: `The accounts database is damaged: ${damage}.`,
    remedy:
      'Set it aside and keep what can be read. Tokens and sign-ins that cannot be read stop working, and a disabled user whose record is lost is enabled again. Vaults are not affected. A running server must then be restarted.',
    repair: async () => salvageDatabase(file, ACCOUNT_MIGRATIONS, { mend: dropOrphans }),
  };
}
