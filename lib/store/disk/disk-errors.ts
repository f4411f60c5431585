import { TephraError } from '../../errors';

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

export function isMissing(error: unknown): boolean {
  const code = errorCode(error);
  return code === 'ENOENT' || code === 'ENOTDIR';
}

/** A file changed on disk between being read and being replaced. The change is then planned again. */
export class ChangedOnDisk extends Error {}

/** Turns what the system says of the disk into words for the caller, with no server path. */
export function explainDiskError(error: unknown): unknown {
  switch (errorCode(error)) {
    case 'ENOSPC':
    case 'EDQUOT':
    case 'EFBIG':
    case 'SQLITE_FULL':
      return new TephraError(
        'storage_full',
        "The server's disk is full. Nothing was changed. Free space and retry.",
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
