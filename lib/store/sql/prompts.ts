import { log } from '../../log';
import { foldName } from '../../markdown/paths';
import type { Actor, FileEntry, Scope } from '../contract/common-types';
import type { LabelledNote, VaultPrompts, VersionUse } from '../contract/prompt-types';
import type { Database } from './database';
import type { EventLog } from './event-log';
import { below, inScope, scopeParameter } from './scope';

type Row = Omit<LabelledNote, 'metadata' | 'labels'> & { metadata: string; labels: string };

export class SqlitePrompts implements VaultPrompts {
  /** Uses not yet stored, because another connection was writing. */
  private readonly uncounted: { fileId: number; version: number; now: number }[] = [];
  private counting: Promise<void> | undefined;

  constructor(
    private readonly db: Database,
    private readonly events: EventLog,
  ) {}

  async notesBelow(folder: string, scope: Scope): Promise<LabelledNote[]> {
    return this.db
      .all<Row>(
        `SELECT f.id, path, title, version, hash, size, metadata,
           (SELECT json_group_object(label, version) FROM version_labels WHERE file_id = f.id) AS labels,
           (SELECT coalesce(sum(count), 0) FROM prompt_uses WHERE file_id = f.id) AS uses
         FROM files f JOIN notes n ON n.file_id = f.id JOIN note_details d ON d.file_id = f.id
         WHERE ${below('path_key', ':folder')} AND deleted = 0 AND ${inScope('path_key')} ORDER BY f.id`,
        { folder: foldName(folder), scope: scopeParameter(scope) },
      )
      .map((row) => ({
        ...row,
        metadata: JSON.parse(row.metadata) as Record<string, unknown>,
        labels: new Map(Object.entries(JSON.parse(row.labels) as Record<string, number>)),
      }));
  }

  async setLabel(
    file: Pick<FileEntry, 'id' | 'path' | 'version'>,
    label: string,
    version: number | undefined,
    actor: Actor,
  ): Promise<void> {
    const { db, events } = this;
    await db.transactionWhenFree(() => {
      db.run('DELETE FROM version_labels WHERE file_id = ? AND label = ?', file.id, label);
      if (version !== undefined)
        db.run('INSERT INTO version_labels VALUES (?, ?, ?)', file.id, label, version);
      const note = { kind: 'note', path: file.path, version: file.version } as const;
      events.append({ type: 'change', action: 'update', ...note, actor: actor.name });
    });
    events.deliver();
  }

  /** Never waits for another writer. If the database is locked, the use is stored later. */
  async countUse(fileId: number, version: number): Promise<void> {
    this.uncounted.push({ fileId, version, now: Date.now() });
    if (this.counting || this.db.transactionIfFree(() => this.countAll())) return;
    this.counting = this.db
      .transactionWhenFree(() => this.countAll())
      .catch((error: unknown) => log.warn({ err: error }, 'Uses of prompts were not counted'))
      .finally(() => (this.counting = undefined));
  }

  async close(): Promise<void> {
    await this.counting;
  }

  async uses(fileId: number): Promise<VersionUse[]> {
    const sql = 'SELECT version, count, last_used AS lastUsed FROM prompt_uses WHERE file_id = ?';
    return this.db.all<VersionUse>(sql, fileId);
  }

  private countAll(): void {
    const sql = `INSERT INTO prompt_uses VALUES (:fileId, :version, 1, :now)
      ON CONFLICT DO UPDATE SET count = count + 1, last_used = :now`;
    for (const use of this.uncounted.splice(0)) this.db.run(sql, use);
  }
}
