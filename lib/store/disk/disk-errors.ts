import { isTephraError, TephraError } from '../../errors';
import { isHeld } from './platform';

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** Whether an error, from SQLite or from `explainDiskError`, means that a database is damaged or missing. */
export function isDamage(error: unknown): boolean {
  if (isTephraError(error)) return error.details.cause === 'damaged_database';
  return /^SQLITE_(CORRUPT|NOTADB|IOERR_SHORT_READ)/.test(errorCode(error) ?? '');
}

export function damagedDatabase(): TephraError {
  return new TephraError(
    'busy',
    "A database is damaged. A vault's database is rebuilt from its files automatically. Check whether your change was made, and try again.",
    { cause: 'damaged_database' },
  );
}

/** A file changed on disk between being read and being replaced. The change is then planned again. */
export class ChangedOnDisk extends Error {}

/** Converts a file system or SQLite error into a `TephraError` whose message reveals no server path. */
export function explainDiskError(error: unknown): unknown {
  if (isTephraError(error)) return error;
  if (isDamage(error)) return damagedDatabase();
  if (isHeld(error)) {
    return new TephraError(
      'busy',
      'Another program has this file open. Try again. If this lasts, check that the server may read and change it.',
      { cause: 'file_held' },
    );
  }
  // SQLite's extended codes append the step that failed, so strip that.
  switch (errorCode(error)?.replace(/^(SQLITE_(IOERR|READONLY|CANTOPEN))_.*/, '$1')) {
    case 'ENOSPC':
    case 'EDQUOT':
    case 'EFBIG':
    case 'SQLITE_FULL':
      return new TephraError(
        'storage_full',
        "The server's disk is full. Nothing was changed. Free space and retry.",
      );
    case 'EIO':
    case 'SQLITE_IOERR':
    case 'SQLITE_CANTOPEN':
      return new TephraError(
        'storage_full',
        "The server's disk could not be written: it is full, read-only or failing. Nothing was changed.",
      );
    case 'EROFS':
    case 'SQLITE_READONLY':
      return new TephraError('storage_full', "The server's disk is read-only. Nothing was changed.");
    case 'EACCES':
    case 'EPERM':
      return new TephraError(
        'forbidden',
        'The server has no permission for this file. Check its owner and mode.',
      );
    case 'ENAMETOOLONG':
      return new TephraError('invalid_path', "The path is too long for the server's disk. Shorten it.");
    default:
      return error;
  }
}
