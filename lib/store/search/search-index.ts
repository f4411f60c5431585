import { propertyText } from '../../markdown/search/note-parts';
import { hasRegex, type Query } from '../../markdown/search/query';
import { indexableText } from '../../markdown/search/words';
import type { ReadNote } from '../content';
import type { VaultLocation } from '../layout';
import type { Database } from '../sql/database';
import type { FileEntry, Keyed, Mention, SearchHit, Slice } from '../types';
import { runTask } from '../workers';
import { findMentions } from './find-mentions';
import { findNotes } from './find-notes';
import { namesOf } from './names';
import { mainThreadPace, TooSlowHere, type Pace } from './pace';
import { mentionsTask, searchTask } from './search-task';

/** The full-text index. A search starts on this thread, and moves to a worker if it proves slow. */
export class SearchIndex {
  constructor(
    private readonly db: Database,
    private readonly location: VaultLocation,
  ) {}

  put(file: FileEntry, { text, parsed }: ReadNote): void {
    const { title, aliases, metadata, bodyOffset } = parsed;
    const columns = [
      namesOf(file.path, title, aliases).join('\n'),
      propertyText(metadata),
      text.slice(bodyOffset),
    ];
    const sql = 'INSERT OR REPLACE INTO note_search (rowid, names, properties, body) VALUES (?, ?, ?, ?)';
    this.db.run(sql, file.id, ...columns.map(indexableText));
  }

  remove(file: FileEntry): void {
    this.db.run('DELETE FROM note_search WHERE rowid = ?', file.id);
  }

  async query(query: string | Query, slice: Slice): Promise<Keyed<SearchHit>[]> {
    const isSafeHere = typeof query === 'string' || !hasRegex(query);
    const found = isSafeHere ? this.tryHere((pace) => findNotes(this.db, query, slice, pace)) : undefined;
    return found ?? runTask(searchTask, { location: this.location, query, slice });
  }

  async mentions(file: FileEntry, slice: Slice): Promise<Keyed<Mention>[]> {
    const found = this.tryHere((pace) => findMentions(this.db, file, slice, pace));
    return found ?? runTask(mentionsTask, { location: this.location, file, slice });
  }

  private tryHere<T>(work: (pace: Pace) => T): T | undefined {
    try {
      return this.db.snapshot(() => work(mainThreadPace()));
    } catch (error) {
      if (error instanceof TooSlowHere) return undefined;
      throw error;
    }
  }
}
