import { createHash } from 'node:crypto';
import { existsSync, realpathSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, sep } from 'node:path';
import * as z from 'zod';
import { localPath, type ReadSetting, wholeNumber } from './read';

export interface StorageConfig {
  /** Where the databases and the files in use are. */
  dataDir: string;
  /** In mirror mode, the lasting copy of `dataDir`. */
  mirrorDir: string | undefined;
  /** The longest that a change to the mirror takes to show on another machine, if it is set. */
  mirrorDelayMs: number | undefined;
  storage: 'disk' | 'mirror' | 'temporary';
}

const MODES = ['auto', 'disk', 'mirror', 'temporary'] as const;

/** Whether a volume is mounted at or above a folder. In a container, only such a folder survives a restart. */
function isOnMount(folder: string): boolean {
  if (!existsSync(folder)) return isOnMount(dirname(folder));
  for (let path = realpathSync(folder); path !== dirname(path) && path !== tmpdir(); path = dirname(path)) {
    if (statSync(path).dev !== statSync(dirname(path)).dev) return true;
  }
  return false;
}

export function loadStorageConfig(setting: ReadSetting): StorageConfig {
  const lasting = setting('TEPHRA_DATA', localPath) ?? process.cwd();
  const isSpace = Boolean(setting('SPACE_ID', z.string()) ?? setting('SPACE_HOST', z.string()));
  const wanted =
    setting('TEPHRA_STORAGE', z.enum(MODES, `must be one of ${MODES.join(', ')}`)) ??
    (isSpace ? 'auto' : 'disk');
  const mounted = isSpace ? 'mirror' : 'disk';
  const storage = wanted !== 'auto' ? wanted : isOnMount(lasting) ? mounted : 'temporary';
  if (storage !== 'mirror') return { dataDir: lasting, mirrorDir: undefined, mirrorDelayMs: 0, storage };

  setting('TEPHRA_VAULT', z.never('cannot be used in mirror mode, which copies only the data folder'));
  const isApart = (live: string): boolean =>
    !(live + sep).startsWith(lasting + sep) && !(lasting + sep).startsWith(live + sep);
  const key = createHash('sha256').update(lasting).digest('hex').slice(0, 12);
  const dataDir =
    setting(
      'TEPHRA_LIVE_DATA',
      localPath.refine(isApart, 'must be outside TEPHRA_DATA, and must not contain it'),
    ) ?? join(tmpdir(), `tephra-live-${key}`);
  const delay = setting('TEPHRA_MIRROR_DELAY', wholeNumber(0, 600));
  return { dataDir, mirrorDir: lasting, mirrorDelayMs: delay && delay * 1000, storage };
}
