import { isTephraError, TephraError } from '../../errors';
import { Mounts } from '../disk/mounts';
import { type Absence, FolderSurvey, isContent } from '../disk/survey';
import type { Database } from '../sql/database';
import { below } from '../sql/scope';
import type { DiskStep } from '../write/journal';
import type { VaultLocation } from './location';
import type { VersionMarks } from './version-marks';

export const ABSENCES: Record<Absence, string> = {
  missing: 'is missing',
  empty: 'is suddenly empty, as when a drive is not mounted',
  unreadable: 'cannot be read',
  unmounted: 'lacks a drive that was mounted inside it',
};

export function unavailable(absence: Absence): TephraError {
  const way =
    absence === 'unreadable'
      ? ''
      : ' If they are gone for good, the owner can confirm that they were deleted.';
  return new TephraError(
    'busy',
    `The vault is unavailable: its folder ${ABSENCES[absence]}. Tephra has deleted nothing, and resumes by itself when the files are back.${way}`,
    { cause: 'folder_unavailable', folder: absence },
  );
}

export function isUnavailable(error: unknown): error is TephraError {
  return isTephraError(error) && error.details.cause === 'folder_unavailable';
}

export function absenceIn(error: unknown): Absence | undefined {
  return isUnavailable(error) ? (error.details.folder as Absence) : undefined;
}

/** Distinguishes an unavailable folder from an empty vault, so that missing files are not recorded as deleted. */
export class Presence {
  readonly survey: FolderSurvey;
  readonly mounts: Mounts;

  constructor(
    { folder, stateDir }: VaultLocation,
    private readonly db: Database,
    private readonly marks: VersionMarks,
  ) {
    this.survey = new FolderSurvey(folder);
    this.mounts = new Mounts(folder, stateDir);
  }

  /** Whether the vault has never held a file. If so, a missing folder can safely be created. */
  get isUnused(): boolean {
    return !this.db.get('SELECT 1 FROM files LIMIT 1') && !this.awaitsFirstScan;
  }

  /** Why the folder is unavailable, if it is. `unrecorded` are journal steps that may explain an empty folder. */
  absence(unrecorded: readonly DiskStep[] = []): Absence | undefined {
    const absence = this.survey.absence();
    if (absence === 'empty')
      return this.expectsFiles('', unrecorded) || this.awaitsFirstScan ? absence : undefined;
    if (absence) return absence;
    return this.mounts.bare().some((folder) => this.expectsFiles(folder, unrecorded))
      ? 'unmounted'
      : undefined;
  }

  assertPresent(unrecorded?: readonly DiskStep[]): void {
    const absence = this.absence(unrecorded);
    if (absence) throw unavailable(absence);
  }

  /** Whether the database was rebuilt and not yet scanned, and so does not know which files to expect. */
  private get awaitsFirstScan(): boolean {
    return (
      this.marks.rebuilt !== undefined &&
      this.marks.ceiling > 0 &&
      !this.db.get(
        'SELECT 1 FROM files UNION ALL SELECT 1 FROM status WHERE index_format IS NOT NULL LIMIT 1',
      )
    );
  }

  private expectsFiles(folder: string, unrecorded: readonly DiskStep[]): boolean {
    const removed = new Set(
      unrecorded.flatMap((step) =>
        step.act === 'remove' ? step.path : step.act === 'rename' ? step.from : [],
      ),
    );
    const sql = `SELECT path FROM files WHERE deleted = 0 AND (:folder = '' OR ${below('path', ':folder')})`;
    for (const { path } of this.db.each<{ path: string }>(sql, { folder }))
      if (isContent(path) && !removed.has(path)) return true;
    return false;
  }
}
