import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { foldName } from '../../markdown/paths';

/** How the file systems of Linux, macOS and Windows differ. docs/platforms.md describes the effects. */

export const IS_WINDOWS = process.platform === 'win32';
const IS_MAC = process.platform === 'darwin';

/** Elsewhere, Node's recursive watch opens a watcher for every file. */
export const WATCHES_TREES = IS_WINDOWS || IS_MAC;

/** A plain fsync on macOS stops at the drive's cache. Other systems ignore this pragma. */
export const FULL_SYNC_PRAGMA = 'fullfsync = ON';

const NAME_RULES: readonly (readonly [RegExp, string])[] = [
  // On NTFS, a colon also opens a stream of the file named before it.
  [/[<>:"|?*]/, 'has one of < > : " | ? *'],
  [/[. ]$/, 'ends in a dot or a space'],
  [/^(con|prn|aux|nul|conin\$|conout\$|(com|lpt)[\d¹²³]) *(\.|$)/i, 'is the name of a device on Windows'],
  // `OBSIDI~1` opens `.obsidian`.
  [/^(?=[^.]{2,8}(\.|$))[^. ]*~[1-9]\d*(\.[^. ]{1,3})?$/, 'looks like a short name on Windows'],
];

/** Why Windows cannot hold a name, if it cannot. What Android and iOS refuse is a subset. */
export function unportableBecause(name: string): string | undefined {
  return NAME_RULES.find(([pattern]) => pattern.test(name))?.[1];
}

/** Short names have a tilde, and HFS+ disregards some invisible characters. */
const MAY_BE_ALIAS = /[~\p{Default_Ignorable_Code_Point}]/u;

/** Spellings that find the same file only on a disk that ignores case or Unicode form. */
function otherSpellings(name: string): string[] {
  // Prefer an ASCII letter, since disks disagree about the case of others.
  const recased = name.replace(/[a-z]/i.test(name) ? /[a-z]/i : /[\p{Lu}\p{Ll}]/u, (letter) =>
    letter === letter.toLowerCase() ? letter.toUpperCase() : letter.toLowerCase(),
  );
  return [recased, name.normalize('NFC'), name.normalize('NFD')].filter((other) => other !== name);
}

/**
 * The name under which a folder lists what `name` opens: `name` itself if it opens nothing, and `undefined` if it
 * is an alias that differs by more than case or Unicode form. This asks the disk and not the system, since Linux
 * can mount a Mac's or a Windows folder. The folder is read only if the disk seems to ignore spelling.
 */
export function listedName(folder: string, name: string): string | undefined {
  const opens = (spelling: string): boolean =>
    fs.existsSync(join(/*turbopackIgnore: true*/ folder, spelling));
  if (!opens(name) || !(MAY_BE_ALIAS.test(name) || otherSpellings(name).some(opens))) return name;
  const [names, key] = [fs.readdirSync(folder), foldName(name)];
  if (names.includes(name)) return name;
  return names.find((other) => foldName(other) === key) ?? (opens(name) ? undefined : name);
}

/** Windows reports a file that a scanner or a sync client has open as it reports a lack of permission. */
const HELD_CODES = IS_WINDOWS ? ['EBUSY', 'EPERM', 'EACCES'] : ['EBUSY'];
const RETRY_PAUSES_MS = [10, 20, 40, 80, 160, 320];

function hasCode(error: unknown, codes: readonly string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

/** Whether an error may mean only that another program has the file open. */
export function isHeld(error: unknown): boolean {
  return hasCode(error, HELD_CODES);
}

/** Repeats an attempt for a moment while its file is held. */
export async function whenReleased<T>(attempt: () => T | Promise<T>): Promise<T> {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return await attempt();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    await sleep(pause);
  }
  return attempt();
}

/** Like `whenReleased`, but blocks the thread, so it is only for Tephra's own files. */
export function whenReleasedSync<T>(attempt: () => T): T {
  for (const pause of RETRY_PAUSES_MS) {
    try {
      return attempt();
    } catch (error) {
      if (!isHeld(error)) throw error;
    }
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
  }
  return attempt();
}

export function renameWhenReleased(from: string, to: string): void {
  whenReleasedSync(() => fs.renameSync(from, to));
}

const fsync = promisify(fs.fsync);

/** Does nothing where a folder cannot be synced: on Windows, and on some network and FUSE file systems. */
export async function syncFolder(folder: string): Promise<void> {
  if (IS_WINDOWS) return;
  const descriptor = fs.openSync(folder, 'r');
  try {
    await fsync(descriptor);
  } catch (error) {
    if (!hasCode(error, ['EINVAL', 'ENOTSUP', 'ENOSYS'])) throw error;
  } finally {
    fs.closeSync(descriptor);
  }
}

/**
 * Gives a newly written file the creation time of the one that it replaces. Node can do so only on macOS, where
 * an earlier modification time pulls the creation time back with it.
 */
export function keepCreationTime(descriptor: number, replaced: fs.Stats): void {
  if (!IS_MAC || replaced.birthtimeMs <= 0) return;
  const { atime, mtime } = fs.fstatSync(descriptor);
  fs.futimesSync(descriptor, replaced.birthtime, replaced.birthtime);
  fs.futimesSync(descriptor, atime, mtime);
}
