import { contextOf } from '../../markdown/link-context';
import { createMentionFinder, nameTerms } from '../../markdown/search/mentions';
import type { FileEntry, Keyed, Slice } from '../contract/common-types';
import type { Mention } from '../contract/index-types';
import type { Database } from '../sql/database';
import { anyOf, phrase } from './expression';
import { namesOf } from './names';
import type { Pace } from './pace';
import { SearchRows } from './search-rows';

/** The places where other notes name a file without linking to it, by path and then by position. */
export function findMentions(
  db: Database,
  file: FileEntry,
  { scope, excluded, after, limit }: Slice,
  pace: Pace,
): Keyed<Mention>[] {
  const rows = new SearchRows(db, { scope, excluded }, pace.largestNote);
  const own = rows.note(file.id);
  const terms = nameTerms(namesOf(file.path, own?.title ?? '', JSON.parse(own?.aliases ?? '[]') as string[]));
  if (terms.length === 0) return [];

  const mentionsIn = createMentionFinder(terms);
  const [lastPath, lastOffset] = [String(after?.[0] ?? ''), Number(after?.[1] ?? -1)];
  const found: Keyed<Mention>[] = [];
  for (const { id, path } of rows.byPath(`body : ${anyOf(terms.map(phrase))}`, lastPath)) {
    const note = id === file.id ? undefined : rows.note(id);
    if (!note) continue;
    const text = rows.text(note);
    for (const { from, to } of pace.run(() => mentionsIn(text))) {
      if (path === lastPath && from <= lastOffset) continue;
      const { title, version } = note;
      const row = {
        path,
        title,
        version,
        context: contextOf(text, from, to),
        text: text.slice(from, to),
        offset: from,
      };
      if (found.push({ row, key: [path, from] }) >= limit) return found;
    }
  }
  return found;
}
