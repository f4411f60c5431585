import type { FileEntry } from '../contract/common-types';
import type { FolderAct, RevisionAction, RevisionKey } from '../contract/history-types';
import type { Author } from '../contract/writer-types';
import type { Database } from './database';

const FOLDING_MS = 5 * 60_000;

interface Origin {
  path: string | null;
  hash: string | null;
  since: number | null;
}

/** Writes one change into history, within its transaction. */
export class RevisionLog {
  private id: number | undefined;

  constructor(
    private readonly db: Database,
    private readonly author: Author,
    private readonly at: number,
  ) {}

  get isEmpty(): boolean {
    return this.id === undefined;
  }

  add(file: FileEntry, action: RevisionAction, before: FileEntry | undefined): void {
    const folded = before && action === 'update' ? this.foldAutosave(before, file) : undefined;
    const origin = folded ?? { path: before?.path ?? null, hash: before?.hash ?? null, since: null };
    this.db.run(
      `INSERT INTO revisions (file_id, version, change_id, action, path, hash, before_path, before_hash, since)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[file.id, file.version, this.changeId(), action, file.path, action === 'delete' ? null : file.hash],
      ...[origin.path, origin.hash, origin.since],
    );
  }

  addFolderActs(acts: readonly FolderAct[]): void {
    this.db.run('UPDATE changes SET folders = ? WHERE id = ?', JSON.stringify(acts), this.changeId());
  }

  markUndone({ fileId, version }: RevisionKey): void {
    const sql = 'UPDATE revisions SET undone_by = ? WHERE file_id = ? AND version = ?';
    this.db.run(sql, this.changeId(), fileId, version);
  }

  private changeId(): number {
    const { actor, reason, run, call, destroyed = 0, undoes } = this.author;
    return (this.id ??= this.db.run(
      `INSERT INTO changes (at, actor_kind, actor_id, actor_name, reason, run_id, call_id, destroyed, is_undo)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      ...[
        this.at,
        actor.kind,
        actor.id,
        actor.name,
        reason ?? null,
        run ?? null,
        call ?? null,
        destroyed,
        undoes ? 1 : 0,
      ],
    ).id);
  }

  /** Hides the previous autosave from history, unless it is labelled or this save removes over half of the note. */
  private foldAutosave(before: FileEntry, after: FileEntry): Origin | undefined {
    if (!this.author.isAutosave || after.size < before.size / 2) return undefined;
    const key = { id: before.id, version: before.version };
    const origin = this.db.get<Origin>(
      `SELECT before_path AS path, before_hash AS hash, since FROM revisions
       WHERE file_id = :id AND version = :version AND since > :earliest AND undone_by IS NULL
         AND NOT EXISTS (SELECT 1 FROM version_labels WHERE file_id = :id AND version = :version)`,
      { ...key, earliest: this.at - FOLDING_MS },
    );
    if (origin)
      this.db.run('UPDATE revisions SET folded = 1 WHERE file_id = :id AND version = :version', key);
    return origin ?? { path: before.path, hash: before.hash, since: this.at };
  }
}
