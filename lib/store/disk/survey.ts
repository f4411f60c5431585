import { lstatSync, opendirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { joinPath } from '../../markdown/paths';
import { errorCode, isMissing } from './disk-errors';
import { isVisibleName } from './walk';

/** What systems put in an empty drive or folder by themselves, apart from hidden files. */
const SYSTEM_NAME =
  /^(lost\+found|System Volume Information|\$RECYCLE\.BIN|@eaDir|#recycle|#snapshot|Thumbs\.db|desktop\.ini|Icon\r)$/i;

export type Absence = 'missing' | 'empty' | 'unreadable' | 'unmounted';

export function isSystemPath(path: string): boolean {
  return path.split('/').some((name) => SYSTEM_NAME.test(name));
}

/** Whether this path is a user's file. Hidden and system files can also be found in an empty mount point. */
export function isContent(path: string): boolean {
  return path.split('/').every(isVisibleName) && !isSystemPath(path);
}

/** Checks whether a folder contains any user files. It usually takes one `lstat`. */
export class FolderSurvey {
  /** The user file found by the last check, which the next one tries first. */
  private lastFound: string | undefined;

  constructor(private readonly root: string) {}

  absence(): Absence | undefined {
    if (this.lastFound !== undefined && this.isFile(this.lastFound)) return undefined;
    try {
      this.lastFound = this.findContent('');
      return this.lastFound === undefined ? 'empty' : undefined;
    } catch (error) {
      if (!errorCode(error) || ['EMFILE', 'ENFILE'].includes(errorCode(error) ?? '')) throw error;
      return isMissing(error) ? 'missing' : 'unreadable';
    }
  }

  /** Device and inode. They change when the folder is replaced or a drive is mounted on it. */
  identity(): string | undefined {
    try {
      const { dev, ino } = statSync(this.root);
      return `${dev}:${ino}`;
    } catch {
      return undefined;
    }
  }

  private isFile(path: string): boolean {
    try {
      return lstatSync(join(this.root, path)).isFile();
    } catch {
      return false;
    }
  }

  private findContent(folder: string): string | undefined {
    const folders = [];
    const entries = opendirSync(join(this.root, folder));
    try {
      for (let entry; (entry = entries.readSync());) {
        if (!isContent(entry.name)) continue;
        if (entry.isFile()) return joinPath(folder, entry.name);
        if (entry.isDirectory()) folders.push(joinPath(folder, entry.name));
      }
    } finally {
      entries.closeSync();
    }
    for (const inner of folders) {
      try {
        const found = this.findContent(inner);
        if (found !== undefined) return found;
      } catch (error) {
        // Count an unreadable folder as content: it may contain files, and a scan leaves its records alone.
        if (!isMissing(error)) return inner;
      }
    }
    return undefined;
  }
}
