import type { IndexHealth, SkippedFile } from '../../shapes/vault';
import type { Scope } from '../contract/common-types';
import type { Database } from './database';
import { below, inScope, scopeParameter } from './scope';

interface StatusRow {
  file_count: number;
  note_count: number;
  file_bytes: number;
  index_format: string | null;
  last_full_rebuild: number | null;
  last_incremental_update: number | null;
}

const SKIPPED_SHOWN = 100;

function toTime(milliseconds: number | null): string | null {
  return milliseconds === null ? null : new Date(milliseconds).toISOString();
}

/** Counts and dates of the vault as a whole. */
export class Status {
  private pageSize: number | undefined;

  constructor(private readonly db: Database) {}

  health(scope: Scope): Omit<IndexHealth, 'indexing'> {
    const status = this.row();
    const limited = scope.length > 0;
    return {
      note_count: limited ? this.notesWithin(scope) : status.note_count,
      last_full_rebuild: toTime(status.last_full_rebuild),
      last_incremental_update: toTime(status.last_incremental_update),
      skipped: limited ? [] : this.db.all('SELECT path, reason FROM skipped_files LIMIT ?', SKIPPED_SHOWN),
    };
  }

  notesLargerThan(size: number, scope: Scope): string[] {
    const sql = `SELECT path FROM files f WHERE size > :size AND deleted = 0 AND kind = 'note'
      AND ${inScope('f.path_key')} ORDER BY +path LIMIT :most`;
    const parameters = { size, scope: scopeParameter(scope), most: SKIPPED_SHOWN };
    return this.db.all<{ path: string }>(sql, parameters).map(({ path }) => path);
  }

  /** `bytes` is the files plus the database, which holds their history. Free pages are reusable and not counted. */
  usage(): { files: number; bytes: number } {
    const status = this.row();
    const all = this.db.get<{ page_count: number }>('PRAGMA page_count')?.page_count ?? 0;
    const pages =
      all - (this.db.get<{ freelist_count: number }>('PRAGMA freelist_count')?.freelist_count ?? 0);
    this.pageSize ??= this.db.get<{ page_size: number }>('PRAGMA page_size')?.page_size ?? 0;
    return { files: status.file_count, bytes: status.file_bytes + pages * this.pageSize };
  }

  indexFormat(): string | null {
    return this.row().index_format;
  }

  markRebuilt(format: string): void {
    const sql =
      'UPDATE status SET index_format = :format, last_full_rebuild = :now, last_incremental_update = :now';
    this.db.run(sql, { format, now: Date.now() });
  }

  markUpdated(at: number): void {
    this.db.run('UPDATE status SET last_incremental_update = ?', at);
  }

  skippedFrom(root: string): SkippedFile[] {
    const sql = `SELECT path, reason FROM skipped_files WHERE :root IN ('', path) OR ${below('path', ':root')}`;
    return this.db.all(sql, { root });
  }

  replaceSkipped(before: readonly SkippedFile[], after: readonly SkippedFile[]): void {
    for (const { path } of before) this.db.run('DELETE FROM skipped_files WHERE path = ?', path);
    for (const { path, reason } of after)
      this.db.run('REPLACE INTO skipped_files VALUES (?, ?)', path, reason);
  }

  private notesWithin(scope: Scope): number {
    const sql = `SELECT count(*) AS count FROM files f WHERE deleted = 0 AND kind = 'note' AND ${inScope('f.path_key')}`;
    return this.db.get<{ count: number }>(sql, { scope: scopeParameter(scope) })?.count ?? 0;
  }

  private row(): StatusRow {
    return this.db.get('SELECT * FROM status') as StatusRow;
  }
}
