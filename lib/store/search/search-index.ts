import { mayHaveTask, propertyText, TASK_SIGN } from '../../markdown/search/note-parts';
import { childrenOf, hasRegex, type Query } from '../../markdown/search/query';
import { indexableText, wordsOf } from '../../markdown/search/words';
import { runTask } from '../../workers/pool';
import type { FileEntry, Keyed, Slice } from '../contract/common-types';
import type { Mention, SearchHit } from '../contract/index-types';
import type { Database } from '../sql/database';
import type { ReadNote } from '../vault/content';
import type { VaultLocation } from '../vault/location';
import { findMentions } from './find-mentions';
import { findNotes } from './find-notes';
import { namesOf } from './names';
import { mainThreadPace, TooSlowHere, type Pace } from './pace';
import { PathPatterns } from './path-patterns';
import { mentionsTask, searchTask } from './search-task';

const LIGHT_WORDS = 60;
const LIGHT_WILDCARDS = 4;

/** The full-text index. A search starts on this thread, and moves to a worker if it proves slow. */
export class SearchIndex {
  readonly patterns: PathPatterns;

  constructor(
    private readonly db: Database,
    private readonly location: VaultLocation,
  ) {
    this.patterns = new PathPatterns(location.limits);
  }

  put(file: FileEntry, { text, parsed }: ReadNote): void {
    const { title, aliases, metadata, bodyOffset } = parsed;
    const body = text.slice(bodyOffset);
    this.db.run(
      'INSERT OR REPLACE INTO note_search (rowid, names, properties, body) VALUES (?, ?, ?, ?)',
      file.id,
      indexableText(namesOf(file.path, title, aliases).join('\n')),
      [indexableText(propertyText(metadata)), ...(mayHaveTask(body) ? TASK_SIGN.words : [])].join(' '),
      indexableText(body),
    );
  }

  remove(file: FileEntry): void {
    this.db.run('DELETE FROM note_search WHERE rowid = ?', file.id);
  }

  async query(query: string | Query, slice: Slice): Promise<Keyed<SearchHit>[]> {
    const found = isLight(query) ? this.tryHere((pace) => findNotes(this.db, query, slice, pace)) : undefined;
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

/** An index lookup cannot be interrupted, so one for many words or wildcards starts on a worker. */
function isLight(query: string | Query): boolean {
  const textOf = (part: Query): string =>
    part.type === 'text' ? part.text + (part.term.prefix ? '*' : '') : childrenOf(part).map(textOf).join(' ');
  if (typeof query !== 'string' && hasRegex(query)) return false;
  const text = typeof query === 'string' ? query : textOf(query);
  return wordsOf(text).length <= LIGHT_WORDS && text.split('*').length - 1 <= LIGHT_WILDCARDS;
}
