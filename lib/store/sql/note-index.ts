import { foldName } from '../../markdown/paths';
import type { Warning } from '../../shapes/notes';
import type { FileEntry } from '../contract/common-types';
import type { NoteFacts } from '../contract/vault-store';
import type { ReadNote } from '../vault/content';
import type { Database } from './database';

/** What was read from each note: title, properties and tags. */
export class NoteIndex {
  constructor(private readonly db: Database) {}

  /** Returns whether the title or aliases changed, since links can refer to those. */
  put(file: FileEntry, note: ReadNote): boolean {
    const { title, aliases, metadata, tags, warnings, bodyOffset } = note.parsed;
    const renamed = this.db.run(
      `INSERT INTO notes VALUES (:id, :title, :aliases) ON CONFLICT DO UPDATE SET title = :title, aliases = :aliases
       WHERE title != :title OR aliases != :aliases`,
      { id: file.id, title, aliases: JSON.stringify(aliases) },
    );
    this.db.run(
      'INSERT OR REPLACE INTO note_details VALUES (?, ?, ?, ?, ?)',
      ...[file.id, bodyOffset, JSON.stringify(metadata), JSON.stringify(tags), JSON.stringify(warnings)],
    );
    this.db.run('DELETE FROM tags WHERE file_id = ?', file.id);
    for (const tag of tags)
      this.db.run('INSERT OR IGNORE INTO tags VALUES (?, ?, ?)', foldName(tag), file.id, tag);
    return renamed.changes > 0;
  }

  remove(file: FileEntry): void {
    for (const table of ['notes', 'note_details', 'tags']) {
      this.db.run(`DELETE FROM ${table} WHERE file_id = ?`, file.id);
    }
  }

  /** Returns `undefined` if the note has changed since `file` was looked up. */
  factsOf(file: FileEntry): NoteFacts | undefined {
    const row = this.db.get<{
      title: string;
      bodyOffset: number;
      metadata: string;
      tags: string;
      warnings: string;
    }>(
      `SELECT title, body_offset AS bodyOffset, metadata, tags, warnings FROM notes JOIN note_details USING (file_id)
       JOIN files ON id = file_id WHERE file_id = ? AND version = ?`,
      file.id,
      file.version,
    );
    return (
      row && {
        ...row,
        metadata: JSON.parse(row.metadata) as Record<string, unknown>,
        tags: JSON.parse(row.tags) as string[],
        warnings: JSON.parse(row.warnings) as Warning[],
      }
    );
  }
}
