import { createHash } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';

const BRIEF_PAUSE_MS = 200;
/** Used when a whole folder seems to be in the middle of being removed or copied back. */
const LONG_PAUSE_MS = 1000;

/** Recorded files that were not found on disk. */
export interface Missing {
  /** A hash of the set of missing paths. */
  digest: string;
  isMostOfVault: boolean;
}

export function describeMissing(paths: readonly string[], recordedCount: number): Missing {
  return {
    digest: createHash('sha1').update(paths.toSorted().join('\0')).digest('base64'),
    isMostOfVault: paths.length > 1 && paths.length > recordedCount / 2,
  };
}

/**
 * Removing or copying a folder takes a while, and half way it looks like many deletions. So `look` is repeated,
 * with pauses, until it returns `undefined`. It should do so when no files are missing, or the same ones as
 * `before`.
 */
export async function untilSettled(
  look: (before: Missing | undefined) => Promise<Missing | undefined>,
  signal?: AbortSignal,
): Promise<void> {
  for (let missing = await look(undefined), isFirst = true; missing; isFirst = false) {
    await sleep(isFirst && !missing.isMostOfVault ? BRIEF_PAUSE_MS : LONG_PAUSE_MS, undefined, { signal });
    missing = await look(missing);
  }
}
